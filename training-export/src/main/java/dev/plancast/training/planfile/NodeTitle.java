package dev.plancast.training.planfile;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.plan.PlanException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a node's title, such as {@code Parallel Index Scan using pk on shop.orders o}. */
final class NodeTitle {

  /** Room for four names of 63 bytes, each all quotes. */
  private static final int MAX_LENGTH = 1_000;

  private static final String NAME = "(?:\"[^\"]*\")++|[^\\s.\"]++";
  private static final Pattern TITLE =
      Pattern.compile(
          ("(?<parallel>Parallel )?(?:Async )?(?:(?<mode>Partial|Finalize) )?"
                  + "(?<kind>[A-Z][A-Za-z ]*?)(?: \\([^()]*\\))?(?<backward> Backward)?"
                  + "(?: using (?<index>#))?"
                  + "(?: on (?:(?<schema>#)\\.)?(?<object>#)(?: (?<alias>#))?)?")
              .replace("#", NAME));
  private static final Pattern JOIN = Pattern.compile("(Hash|Merge|Nested Loop)(?: (.+))? Join");
  private static final Map<String, String> AGGREGATE_STRATEGIES =
      Map.of("GroupAggregate", "Sorted", "HashAggregate", "Hashed", "MixedAggregate", "Mixed");

  private NodeTitle() {}

  static boolean isTitle(String title) {
    return title.length() <= MAX_LENGTH && TITLE.matcher(title).matches();
  }

  /** Returns what a title says, under the names of the JSON format. */
  static Map<String, String> fields(String title) {
    Map<String, String> fields = new HashMap<>();
    Matcher parts = TITLE.matcher(title);
    if (title.length() > MAX_LENGTH || !parts.matches()) {
      throw new PlanException("this line has costs but no node's name: remove what else is on it");
    }
    String kind = parts.group("kind");
    String type = type(kind, fields);
    fields.put("Node Type", type);
    fields.put("Parallel Aware", String.valueOf(parts.group("parallel") != null));
    put(fields, "Scan Direction", parts.group("backward") == null ? null : "Backward");
    put(fields, "Partial Mode", parts.group("mode"));
    put(fields, "Index Name", parts.group("index"));
    put(fields, "Schema", parts.group("schema"));
    String object = parts.group("object");
    String alias = parts.group("alias");
    put(fields, objectField(type), object);
    if (!type.equals("Bitmap Index Scan")) {
      put(fields, "Alias", alias == null ? object : alias);
    }
    return fields;
  }

  private static String type(String kind, Map<String, String> fields) {
    Matcher join = JOIN.matcher(kind);
    if (join.matches()) {
      put(fields, "Join Type", join.group(2));
      return kind.startsWith("Nested Loop") ? "Nested Loop" : join.group(1) + " Join";
    }
    if (AGGREGATE_STRATEGIES.containsKey(kind)) {
      put(fields, "Strategy", AGGREGATE_STRATEGIES.get(kind));
      return "Aggregate";
    }
    return switch (kind) {
      case "Insert", "Update", "Delete", "Merge" -> {
        put(fields, "Operation", kind);
        yield "ModifyTable";
      }
      case "Foreign Insert", "Foreign Update", "Foreign Delete" -> "Foreign Scan";
      default -> kind.contains("SetOp") ? "SetOp" : kind;
    };
  }

  /** Names the field for what follows "on". */
  private static String objectField(String type) {
    return switch (type) {
      case "Bitmap Index Scan" -> "Index Name";
      case "CTE Scan", "WorkTable Scan" -> "CTE Name";
      case "Function Scan" -> "Function Name";
      case "Table Function Scan" -> "Table Function Name";
      case "Named Tuplestore Scan" -> "Tuplestore Name";
      case "Subquery Scan", "Values Scan" -> "Alias";
      default -> "Relation Name";
    };
  }

  private static void put(Map<String, String> fields, String field, @Nullable String name) {
    if (name != null) {
      fields.put(field, Quotes.unquotedName(name));
    }
  }
}
