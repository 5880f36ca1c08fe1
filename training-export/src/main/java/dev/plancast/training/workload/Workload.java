package dev.plancast.training.workload;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.placeholder.Normalized;
import java.time.Instant;
import java.util.ArrayList;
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
 * @param unparsed the statements that could not be parsed
 * @param withoutQuery how many read no table, such as {@code COMMIT} or {@code INSERT ... VALUES}
 */
public record Workload(List<LoggedStatement> statements, List<String> unparsed, int withoutQuery) {

  /** Returns how many statements were looked at. */
  public int size() {
    return statements.size() + unparsed.size() + withoutQuery;
  }

  /** Finds the joins and filters of as many statements as the deadline allows. */
  public static Workload mine(
      List<String> statements, Catalog catalog, List<String> searchPath, Instant deadline) {
    List<LoggedStatement> mined = new ArrayList<>();
    List<String> unparsed = new ArrayList<>();
    int withoutQuery = 0;
    try (StatementParser parser = new StatementParser()) {
      for (String sql : statements) {
        if (Instant.now().isAfter(deadline)) {
          break;
        }
        try {
          ReadingPart part = ReadingPart.of(Normalized.mend(sql), parser).orElse(null);
          if (part == null) {
            withoutQuery++;
          } else {
            mined.add(StatementMiner.mine(part, new Scope(catalog, searchPath)));
          }
        } catch (StatementParser.Unparsed e) {
          unparsed.add(sql);
        }
      }
    }
    return new Workload(List.copyOf(mined), List.copyOf(unparsed), withoutQuery);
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
