package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.TextSearch;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.database.ReadOnly;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds to samples the {@code tsvector}s that the workload searches. The server makes them, since
 * only it has the dictionaries. A lexeme that occurs in one text alone isn't kept. For one thread.
 */
final class SearchVectors {

  /** Bounds the server's work on one column, and the space that its vectors take. */
  private static final int MOST_CHARACTERS = 5_000_000;

  /** Where a column's text isn't in the sample, about this many of its rows are read. */
  private static final int TEXTS = 3000;

  private static final int TEXTS_AT_ONCE = 5000;
  private static final Pattern LEXEME = Pattern.compile("'(?:[^']++|'')++'");

  private final ReadOnly transaction;
  private final Source source;
  private final TableSample sample;
  private final TextSearch.Vector vector;

  private SearchVectors(
      ReadOnly transaction, Source source, TableSample sample, TextSearch.Vector vector) {
    this.transaction = transaction;
    this.source = source;
    this.sample = sample;
    this.vector = vector;
  }

  /** Returns the snapshot with the vectors that its usage keeps. */
  static Snapshot add(TableReader tables, Snapshot snapshot, Instant deadline) throws SQLException {
    List<TableSample> samples = new ArrayList<>();
    for (TableSample sample : snapshot.samples()) {
      Table table = sample.table();
      TableSample searchable = sample;
      for (String name : new TreeSet<>(snapshot.usage().of(table.name()).kept())) {
        TextSearch.Vector vector = TextSearch.Vector.named(name, table).orElse(null);
        if (vector != null && sample.size() > 0) {
          searchable =
              tables
                  .read(
                      table,
                      deadline,
                      (transaction, source) ->
                          new SearchVectors(transaction, source, sample, vector).column())
                  .flatMap(column -> column)
                  .map(searchable::with)
                  .orElse(searchable);
        }
      }
      samples.add(searchable);
    }
    return snapshot.with(samples);
  }

  private Optional<ColumnSample> column() throws SQLException {
    ColumnSample texts = sample.column(vector.source()).filter(SearchVectors::isShort).orElse(null);
    List<@Nullable String> vectors =
        withoutRareLexemes(texts == null ? ofOtherRows() : ofTexts(texts));
    if (vectors.isEmpty()) {
      return Optional.empty();
    }
    List<@Nullable String> byRow = new ArrayList<>();
    for (int row = 0; row < sample.size(); row++) {
      byRow.add(vectors.get(texts == null ? row % vectors.size() : texts.code(row)));
    }
    return ColumnSample.of(vector.column(), Collation.UNKNOWN, byRow);
  }

  private static boolean isShort(ColumnSample texts) {
    return IntStream.rangeClosed(1, texts.distinct())
            .mapToLong(code -> texts.text(code).length())
            .sum()
        <= MOST_CHARACTERS;
  }

  /** Returns the vector of each of a column's codes. */
  private List<@Nullable String> ofTexts(ColumnSample texts) throws SQLException {
    List<@Nullable String> vectors = new ArrayList<>();
    vectors.add(null);
    for (int from = 1; from <= texts.distinct(); from += TEXTS_AT_ONCE) {
      String array =
          Quotes.array(
              IntStream.range(from, Math.min(texts.distinct() + 1, from + TEXTS_AT_ONCE))
                  .mapToObj(texts::text)
                  .toList());
      transaction.query(
          "SELECT "
              + sql("value")
              + " FROM unnest(?::text[]) WITH ORDINALITY AS t(value, place) ORDER BY place",
          row -> vectors.add(row.getString(1)),
          array);
    }
    return vectors;
  }

  /** The sampled rows borrow these, which is right for a search alone, and assumes independence. */
  private List<@Nullable String> ofOtherRows() throws SQLException {
    String rows =
        source.select(
            Quotes.name(vector.source()) + " AS value", "t", "true", source.share(TEXTS / 3), 0);
    List<@Nullable String> vectors = new ArrayList<>();
    AtomicLong characters = new AtomicLong();
    transaction.query(
        "SELECT %s FROM (SELECT value FROM %s AS pages ORDER BY hashint8(row_number() OVER ()) LIMIT %d) AS texts"
            .formatted(sql("value"), rows, TEXTS),
        row -> {
          String text = row.getString(1);
          if (characters.addAndGet(text == null ? 0 : text.length()) <= MOST_CHARACTERS) {
            vectors.add(text);
          }
        });
    return vectors;
  }

  private String sql(String value) {
    return "strip("
        + vector
            .configuration()
            .map(name -> name.isEmpty() ? "" : Quotes.literal(name) + "::regconfig, ")
            .map(argument -> "to_tsvector(" + argument + value + "::text)")
            .orElse(value)
        + ")::text";
  }

  private static List<@Nullable String> withoutRareLexemes(List<@Nullable String> vectors) {
    Map<String, Integer> texts = new HashMap<>();
    vectors.forEach(
        vector -> lexemes(vector).forEach(lexeme -> texts.merge(lexeme, 1, Integer::sum)));
    List<@Nullable String> kept = new ArrayList<>();
    for (String vector : vectors) {
      kept.add(
          vector == null
              ? null
              : lexemes(vector)
                  .map(
                      lexeme ->
                          texts.getOrDefault(lexeme, 0) > 1 && !lexeme.contains("@")
                              ? lexeme
                              : TextSearch.MORE)
                  .distinct()
                  .sorted()
                  .collect(Collectors.joining(" ")));
    }
    return kept;
  }

  private static Stream<String> lexemes(@Nullable String vector) {
    return vector == null
        ? Stream.empty()
        : LEXEME.matcher(vector).results().map(MatchResult::group);
  }
}
