package dev.plancast.training.workload;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What an application has run. Immutable.
 *
 * @param statements its queries. One with placeholders may be here several times, with other
 *     values.
 * @param unusable the statements that neither the parser nor the server can read, each with the
 *     reason
 * @param withoutQuery how many read no table, such as {@code COMMIT} or {@code INSERT ... VALUES}
 * @param size how many of the log's statements were looked at
 */
public record Workload(
    List<LoggedStatement> statements, Map<String, String> unusable, int withoutQuery, int size) {

  /** Returns how many of the log's statements gave a query. */
  public int queries() {
    return size - withoutQuery - unusable.size();
  }

  /** Returns what sampling needs to know of the log, and of these joins. */
  public Usage usage(List<JoinEdge> joins) {
    Map<TableName, Integer> reads = new HashMap<>();
    Map<TableName, Set<String>> filtered = new HashMap<>();
    for (LoggedStatement statement : statements) {
      statement.tables().stream()
          .map(Table::name)
          .distinct()
          .forEach(name -> reads.merge(name, 1, Integer::sum));
      for (LoggedStatement.Filter filter : statement.filters()) {
        filtered
            .computeIfAbsent(filter.table().name(), name -> new HashSet<>())
            .addAll(columns(filter));
      }
    }
    Map<TableName, Usage.OfTable> tables = new HashMap<>();
    reads.forEach(
        (name, count) ->
            tables.put(
                name,
                new Usage.OfTable(
                    (double) count / statements.size(),
                    Set.copyOf(filtered.getOrDefault(name, Set.of())))));
    return new Usage(joins, Map.copyOf(tables));
  }

  private static Collection<String> columns(LoggedStatement.Filter filter) {
    if (filter.predicate() instanceof Predicate.Opaque opaque) {
      return ConditionText.columns(opaque);
    }
    return Leaves.of(filter.predicate()).stream()
        .flatMap(
            leaf ->
                leaf instanceof Expression.Column column
                    ? Stream.of(column.name())
                    : Stream.empty())
        .toList();
  }
}
