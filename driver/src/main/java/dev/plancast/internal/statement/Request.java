package dev.plancast.internal.statement;

import java.util.ArrayList;
import java.util.List;

/**
 * All that one call of an execute method would run. Immutable.
 *
 * @param first the text and values that stand for the whole in reports
 * @param queries every statement, in order
 * @param hasWork whether any of them is for the guard to judge
 * @param hasEffects whether any of them may change its session
 * @param maxRows the statement's cap on the rows of a result, or 0
 * @param serverPrepared whether pgjdbc runs it as a named statement, whose plan the server may keep
 */
public record Request(
    Entry first,
    List<Query> queries,
    boolean hasWork,
    boolean hasEffects,
    int maxRows,
    boolean serverPrepared) {

  /** Tells whether there are more entries than the first. */
  public boolean isBatch() {
    return queries.size() > first.script().commands().size();
  }

  /**
   * Tells whether its text writes or takes locks, or could hide that. A function may do so unseen.
   */
  public boolean mayWrite() {
    for (Query query : queries) {
      Command command = query.command();
      boolean hides = command.kind() == Kind.OPAQUE || command.kind() == Kind.INDIRECT;
      if (hides || command.names().locks() || !command.names().written().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  public boolean callsFunctions() {
    return queries.stream().anyMatch(query -> !query.command().names().functions().isEmpty());
  }

  /** Makes the request for one or more entries. */
  public static Request of(List<Entry> entries, int maxRows, boolean serverPrepared) {
    List<Query> queries = new ArrayList<>(entries.size());
    boolean hasWork = false;
    boolean hasEffects = false;
    for (Entry entry : entries) {
      List<Parameter> all = entry.parameters();
      for (Command command : entry.script().commands()) {
        int first = command.firstParameter();
        int count = command.parameters();
        queries.add(
            new Query(command, count == all.size() ? all : all.subList(first, first + count)));
        hasWork |= command.kind() != Kind.UTILITY;
        hasEffects |= command.changes() != null;
      }
    }
    return new Request(entries.get(0), queries, hasWork, hasEffects, maxRows, serverPrepared);
  }
}
