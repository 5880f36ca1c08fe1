package dev.plancast.training.privacy;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values that a stored snapshot keeps. Whatever else is stored beside it, such as a label or
 * the planner's statistics, may hold these and no other text of the database's. For one thread.
 */
public final class KeptValues {

  private final Snapshot stored;

  /** Each column's texts in lower case, with a NUL between them, which no text can hold. */
  private final Map<ColumnSample, String> texts = new HashMap<>();

  /** Takes a snapshot that {@link Privacy} has been applied to. */
  public KeptValues(Snapshot stored) {
    this.stored = stored;
  }

  /**
   * Tells whether a value of a column, as PostgreSQL prints it, may be stored. The table may be a
   * partition. Any other value needs a stand-in.
   */
  public boolean keeps(TableName table, String column, String value) {
    Table.Column declared =
        stored.catalog().find(table).stream()
            .flatMap(it -> it.columns().stream())
            .filter(it -> it.name().equals(column) && !it.withheld())
            .findFirst()
            .orElse(null);
    if (declared == null) {
      return false;
    }
    ColumnSample sampled =
        sample(table.schema(), table.name()).flatMap(it -> it.column(column)).orElse(null);
    boolean text = Privacy.holdsText(declared.type(), declared.kind());
    if (sampled == null) {
      return !text && !Sensitive.endsInSecret(column);
    }
    // A document or an array is safe only as the sample has it.
    return sampled.form() == ColumnSample.Form.PLAIN
        && (!text
            || (declared.kind() == Table.Kind.TEXT && !Sensitive.hasAddress(value))
            || sampled.canonical(value).filter(it -> sampled.find(it) > 0).isPresent());
  }

  /** Returns the sample that holds a table's rows. Empty text stands for an unknown schema. */
  Optional<TableSample> sample(String schema, String table) {
    Catalog catalog = stored.catalog();
    return Stream.of(catalog.rootOf(schema, table), catalog.find(schema, table))
        .flatMap(Optional::stream)
        .flatMap(it -> stored.sample(it.name()).stream())
        .findFirst();
  }

  /** Tells whether a column keeps a text that has this piece in it, in any case. */
  boolean holds(ColumnSample column, String piece) {
    return column.form() == ColumnSample.Form.PLAIN
        && (column.kind() == Table.Kind.TEXT
            || column.kind() == Table.Kind.LABEL
            || column.kind() == Table.Kind.OTHER)
        && ((column.kind() == Table.Kind.TEXT && column.find(piece) > 0)
            || texts.computeIfAbsent(column, KeptValues::joined).contains(lower(piece)));
  }

  private static String joined(ColumnSample column) {
    StringJoiner all = new StringJoiner("\0");
    IntStream.rangeClosed(1, column.distinct()).mapToObj(column::text).forEach(all::add);
    column.counts().ifPresent(counts -> counts.forEach((text, rows) -> all.add(text)));
    column.collation().labels().forEach(all::add);
    return lower(all.toString());
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
