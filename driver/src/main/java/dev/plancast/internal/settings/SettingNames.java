package dev.plancast.internal.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The settings that matter in one database: those that the planner reads, and the custom ones that
 * its schema or its clients use. Immutable.
 *
 * @param all first {@link #OF_NAMES}, then the planner's, and then the rest
 * @param ofPlanner how many of those are of the first two kinds
 * @param readers the functions whose source reads a setting
 * @param writers the functions and procedures whose source changes one
 * @param procedural the functions that users wrote in SQL or a procedural language
 * @param complete false if a policy, view or function computes the name of a setting that it reads
 */
public record SettingNames(
    List<String> all,
    int ofPlanner,
    Set<String> readers,
    Set<String> writers,
    Set<String> procedural,
    boolean complete) {
  /** The planner's own settings, for the server as for Java. */
  public static final String OF_PLANNER =
      "enable_.*|.*_cost|jit|geqo.*|.*_collapse_limit|.*parallel_(?!maint|apply).*|work_mem"
          + "|hash_mem_multiplier|effective_cache_size|constraint_exclusion|cursor_tuple_fraction"
          + "|plan_cache_mode|recursive_worktable_factor|transform_null_equals|session_replication_role";

  /** These decide which table a name stands for, and what is seen of it. */
  public static final List<String> OF_NAMES =
      List.of("search_path", "role", "session_authorization", "row_security");

  /** These decide what a value means, as a custom setting does. */
  public static final List<String> OF_VALUES =
      List.of("timezone", "datestyle", "default_text_search_config");

  /** An application that makes up names without end has only its own sessions follow the rest. */
  private static final int MOST_NAMES = 400;

  /** Tells whether a setting can matter, and there is room for its name. */
  public boolean lacks(String name) {
    return isCustom(name) && !isFull() && !all.subList(ofPlanner, all.size()).contains(name);
  }

  public SettingNames plus(String name) {
    if (!lacks(name)) {
      return this;
    }
    List<String> more = new ArrayList<>(all);
    more.add(name);
    return new SettingNames(List.copyOf(more), ofPlanner, readers, writers, procedural, complete);
  }

  /** Tells whether a plan's text shows a condition whose rows may depend on a custom setting. */
  public boolean areReadIn(String plan) {
    return plan.contains("current_setting(")
        || readers.stream().anyMatch(name -> plan.contains(name + "("));
  }

  boolean isFull() {
    return all.size() >= MOST_NAMES;
  }

  static boolean isCustom(String name) {
    return name.indexOf('.') > 0;
  }
}
