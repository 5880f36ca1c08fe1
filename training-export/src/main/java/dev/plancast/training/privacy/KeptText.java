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
import dev.plancast.training.workload.ConditionText;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the columns that keep their text: those that the user names, or the log searches. */
public final class KeptText {

  private static final Pattern JUNCTION = Pattern.compile("(?i)\\b(?:and|or)\\b");
  private static final Pattern SEARCH =
      Pattern.compile("(?i)\\b(?:i?like|similar\\s+to|starts_with)\\b|~|\\^@");
  private static final Pattern TO_TSVECTOR =
      Pattern.compile(
          "(?i)to_tsvector\\s*\\(\\s*(?:'(?:pg_catalog\\.)?([\\w.]+)'(?:::\\w+)?\\s*,)?");
  private static final Pattern FIELD = Pattern.compile("->>\\s*'([^']*)'");
  private static final Pattern LITERAL = Pattern.compile("(->>\\s*'[^']*')|'[^']*'");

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
      // A value may spell a keyword, so all but the names of fields are blanked.
      String text =
          LITERAL.matcher(written.text()).replaceAll(it -> it.group(1) == null ? "''" : "$1");
      return Stream.concat(
          JUNCTION
              .splitAsStream(text)
              .filter(SEARCH.asPredicate())
              .flatMap(part -> named(table, part)),
          JUNCTION
              .splitAsStream(written.text())
              .filter(part -> part.contains("@@") || part.contains("to_tsvector"))
              .flatMap(part -> vectors(table, part)));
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

  /** A full-text search keeps a column's common lexemes, and not its text. */
  private static Stream<String> vectors(Table table, String search) {
    Matcher call = TO_TSVECTOR.matcher(search);
    Optional<String> configuration =
        call.find()
            ? Optional.of(Objects.requireNonNullElse(call.group(1), "").toLowerCase(Locale.ROOT))
            : Optional.empty();
    return ConditionText.columns(new Predicate.Opaque(search)).stream()
        .map(column -> new TextSearch.Vector(column, configuration).column().name())
        .filter(name -> TextSearch.Vector.named(name, table).isPresent());
  }

  /** A search of a document keeps the fields that it names, and never the whole document. */
  private static Stream<String> named(Table table, String search) {
    List<String> names = ConditionText.columns(new Predicate.Opaque(search));
    return table.columns().stream()
        .filter(column -> names.contains(column.name()))
        .flatMap(
            column ->
                column.type().equals("jsonb")
                    ? FIELD.matcher(search).results().map(key -> field(column.name(), key.group(1)))
                    : Stream.of(column.name()));
  }
}
