package dev.plancast.training.privacy;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.function.TextSearch;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.workload.ConditionText;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that keep their text: those that the user names, or the log searches. */
public final class KeptText {

  private static final Set<String> SEARCHES =
      Set.of(
          "like",
          "ilike",
          "similar",
          "starts_with",
          "^@",
          "~",
          "~*",
          "!~",
          "!~*",
          "~~",
          "~~*",
          "!~~",
          "!~~*");

  private KeptText() {}

  /**
   * Returns the usage with those columns added.
   *
   * @param named tells whether the user asked to keep a table's column
   */
  public static Usage addTo(
      Usage usage, Catalog catalog, Workload workload, BiPredicate<Table, String> named) {
    Map<TableName, Set<String>> kept = new HashMap<>();
    for (LoggedStatement statement : workload.statements()) {
      for (LoggedStatement.Filter filter : statement.filters()) {
        TableName table = filter.table().name();
        Trees.terms(filter.predicate()).stream()
            .flatMap(term -> searched(filter.table(), term))
            .filter(column -> !Sensitive.namesSecret(column))
            .forEach(
                kept.computeIfAbsent(
                        catalog.rootOf(table.schema(), table.name()).map(Table::name).orElse(table),
                        unused -> new HashSet<>())
                    ::add);
      }
    }
    Map<TableName, Usage.OfTable> tables = new HashMap<>(usage.tables());
    for (Table table : catalog.tables()) {
      Set<String> columns = new HashSet<>(kept.getOrDefault(table.name(), Set.of()));
      table.columns().stream()
          .map(Table.Column::name)
          .filter(column -> named.test(table, column))
          .forEach(column -> columns.addAll(List.of(column, asked(column))));
      if (!columns.isEmpty()) {
        tables.put(table.name(), usage.of(table.name()).keeping(columns));
      }
    }
    return new Usage(usage.joins(), Map.copyOf(tables));
  }

  /** Returns the name that marks a column as the user's own choice, to be kept as it is. */
  static String asked(String column) {
    return "--keep-column " + column;
  }

  /** Returns the name under which one field of a column's documents is kept. */
  static String field(String column, String key) {
    return column + " ->> " + key;
  }

  private static Stream<String> searched(Table table, Predicate term) {
    if (term instanceof Predicate.Opaque written) {
      SqlTokens tokens = SqlTokens.of(ConditionText.sql(written, "t"));
      List<String> names = new ArrayList<>();
      for (int start = 0, end = 0; end <= tokens.size(); end++) {
        if (end == tokens.size() || tokens.is(end, "and", "or")) {
          names.addAll(searched(table, SqlTokens.of(tokens.source(start, end))));
          start = end + 1;
        }
      }
      return names.stream();
    }
    boolean pattern =
        (term instanceof Predicate.Comparison comparison && comparison.operator().isPattern())
            || (term instanceof Predicate.Quantified list && list.operator().isPattern());
    return Trees.nodes(term).stream()
        .flatMap(
            node ->
                (pattern && node instanceof Expression.Column column)
                    ? Stream.of(column.name())
                    : Stream.empty());
  }

  private static List<String> searched(Table table, SqlTokens term) {
    List<String> names = new ArrayList<>();
    boolean pattern = indexes(term).anyMatch(i -> SEARCHES.contains(term.at(i)));
    boolean fullText = indexes(term).anyMatch(i -> term.is(i, "@@", "to_tsvector"));
    Set<String> named =
        indexes(term)
            .filter(i -> term.is(i - 1, "."))
            .mapToObj(term::name)
            .collect(Collectors.toSet());
    for (Table.Column column : table.columns()) {
      if (pattern && named.contains(column.name())) {
        names.addAll(
            column.type().equals("jsonb") ? fields(column.name(), term) : List.of(column.name()));
      }
      // A full-text search keeps a column's common lexemes, and not its text.
      String vector = new TextSearch.Vector(column.name(), configuration(term)).column().name();
      if (fullText
          && named.contains(column.name())
          && TextSearch.Vector.named(vector, table).isPresent()) {
        names.add(vector);
      }
    }
    return names;
  }

  /** A search of a document keeps the fields that it names, and never the whole document. */
  private static List<String> fields(String column, SqlTokens term) {
    return indexes(term)
        .filter(i -> term.is(i - 1, "->>"))
        .mapToObj(i -> field(column, term.value(i)))
        .toList();
  }

  private static Optional<String> configuration(SqlTokens term) {
    return indexes(term)
        .filter(i -> term.is(i - 2, "to_tsvector"))
        .mapToObj(i -> term.is(i, "'") && term.is(i + 1, ",", "::") ? term.value(i) : "")
        .map(name -> name.toLowerCase(Locale.ROOT).replace("pg_catalog.", ""))
        .findFirst();
  }

  private static IntStream indexes(SqlTokens tokens) {
    return IntStream.range(0, tokens.size());
  }
}
