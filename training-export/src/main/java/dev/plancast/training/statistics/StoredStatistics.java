package dev.plancast.training.statistics;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.privacy.KeptValues;
import dev.plancast.training.statistics.PlannerStatistics.Combination;
import dev.plancast.training.statistics.PlannerStatistics.Common;
import dev.plancast.training.statistics.PlannerStatistics.Extended;
import dev.plancast.training.statistics.PlannerStatistics.OfColumn;
import dev.plancast.training.statistics.PlannerStatistics.OfIndex;
import dev.plancast.training.statistics.PlannerStatistics.OfTable;
import dev.plancast.training.statistics.PlannerStatistics.Partition;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of statistics each value that the privacy rules don't keep. A common value gets a
 * stand-in with the same frequency. For one thread.
 */
final class StoredStatistics {
  private static final Pattern QUOTED = Pattern.compile("'((?:[^']|'')*+)'");

  /** Where some values come from, and which of them may stay. */
  private record Origin(String type, @Nullable SampledValues sampled, Predicate<String> kept) {
    boolean is(ColumnSample.Form form) {
      return sampled != null && sampled.column().form() == form;
    }

    boolean keeps(String text) {
      return kept.test(text);
    }
  }

  private final KeptValues kept;
  private final Snapshot stored;

  /** Equal values get equal stand-ins, because the planner matches those of joined columns. */
  private final Map<String, Integer> numbers = new HashMap<>();

  private final Map<ColumnSample, SampledValues> counted = new HashMap<>();

  StoredStatistics(Snapshot stored) {
    this.stored = stored;
    this.kept = new KeptValues(stored);
  }

  /**
   * Returns a table's figures as they may be stored.
   *
   * @param expressions the SQL of each index's expressions, by its name, a space and the position
   */
  OfTable table(OfTable table, Map<String, String> expressions, List<Extended> extended) {
    TableName name = table.table();
    List<OfIndex> indexes = new ArrayList<>();
    for (OfIndex index : table.indexes()) {
      List<OfColumn> columns = new ArrayList<>();
      for (OfColumn column : index.columns()) {
        String sql = expressions.getOrDefault(index.name() + " " + column.name(), "");
        columns.add(column(column, ofExpression(name, sql)));
      }
      indexes.add(new OfIndex(index.name(), index.definition(), index.size(), columns));
    }
    Partition partition = table.partition();
    return new OfTable(
        table.schema(),
        table.name(),
        table.size(),
        partition != null && keepsBounds(name, partition.bounds()) ? partition : null,
        table.columns().stream().map(it -> column(it, ofColumn(name, it.name()))).toList(),
        indexes,
        extended);
  }

  Extended extended(TableName table, Extended all, List<String> expressions) {
    List<Origin> computed = expressions.stream().map(sql -> ofExpression(table, sql)).toList();
    List<Origin> origins =
        Stream.concat(all.columns().stream().map(it -> ofColumn(table, it)), computed.stream())
            .toList();
    List<Combination> combinations = new ArrayList<>();
    for (Combination combination : all.combinations()) {
      List<@Nullable String> texts = new ArrayList<>();
      boolean whole = true;
      for (String text : combination.texts()) {
        String kept = text == null ? null : value(text, origins.get(texts.size())).orElse(null);
        whole &= text == null || kept != null;
        texts.add(kept);
      }
      if (whole) {
        combinations.add(new Combination(texts, combination.share(), combination.baseShare()));
      }
    }
    return new Extended(
        all.columns(),
        all.numbers(),
        all.definition(),
        all.inherited(),
        all.distinct(),
        all.dependencies(),
        combinations,
        all.expressions().stream()
            .map(it -> column(it, computed.get(Integer.parseInt(it.name()) - 1)))
            .toList());
  }

  private Origin ofColumn(TableName table, String name) {
    String type =
        stored.catalog().find(table).stream()
            .flatMap(it -> it.columns().stream())
            .filter(column -> column.name().equals(name))
            .map(Table.Column::type)
            .findFirst()
            .orElse("");
    SampledValues values =
        SampledValues.sampleOf(stored, table)
            .flatMap(
                sample ->
                    sample
                        .column(name)
                        .map(
                            it -> counted.computeIfAbsent(it, key -> SampledValues.of(sample, it))))
            .orElse(null);
    return new Origin(type, values, text -> kept.keeps(table, name, text));
  }

  /** Even a number must be in the sample here, since it may come from a private field. */
  private Origin ofExpression(TableName table, String sql) {
    Optional<SampledValues> values =
        SampledValues.sampleOf(stored, table).flatMap(sample -> SampledValues.of(sample, sql));
    return new Origin(
        values.map(it -> it.column().declaredType()).orElse("bigint"),
        values.orElse(null),
        text ->
            values.map(SampledValues::column).filter(column -> holds(column, text)).isPresent());
  }

  private static boolean holds(ColumnSample column, String text) {
    return column.form() == ColumnSample.Form.PLAIN
        && column.canonical(text).map(column::find).orElse(0) > 0;
  }

  private OfColumn column(OfColumn all, Origin origin) {
    List<String> texts = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    for (int i = 0; i < all.values().texts().size(); i++) {
      Optional<String> text = value(all.values().texts().get(i), origin);
      if (text.isPresent()) {
        texts.add(text.get());
        shares.add(all.values().shares().get(i));
      }
    }
    return new OfColumn(
        all.name(),
        all.inherited(),
        all.nullShare(),
        all.width(),
        all.distinct(),
        all.correlation(),
        new Common(texts, shares),
        histogram(all.histogram(), origin),
        elements(all.elements(), origin),
        all.elementCounts());
  }

  private Optional<String> value(String text, Origin origin) {
    String type = origin.type();
    if (origin.keeps(text)) {
      return Optional.of(text);
    } else if (origin.is(ColumnSample.Form.DIGESTS)) {
      return Optional.of(type.equals("uuid") ? Digests.uuidStandIn(text) : Digests.standIn(text));
    }
    int number = numbers.computeIfAbsent(text, unused -> numbers.size() + 1);
    if (type.matches("(text|citext|character|.*\\.citext)[^\\[]*")) {
      return Optional.of("plancast stand-in " + number);
    } else if (type.matches("(integer|bigint|smallint|numeric|real|double|jsonb|bytea)[^\\[]*")) {
      return Optional.of(Integer.toString(-number));
    } else if (type.matches("(date|timestamp)[^\\[]*")) {
      return Optional.of(LocalDate.EPOCH.minusDays(number).toString());
    }
    return type.equals("uuid") ? Optional.of(new UUID(0, number).toString()) : Optional.empty();
  }

  /** A bound that may not stay gives way to the sample's own bound in that place. */
  private static List<String> histogram(List<String> bounds, Origin origin) {
    SampledValues sampled = origin.sampled();
    if (bounds.stream().allMatch(origin::keeps)) {
      return bounds;
    } else if (sampled == null || !origin.is(ColumnSample.Form.PLAIN)) {
      return List.of();
    }
    List<String> own = sampled.histogram(bounds.size(), code -> true);
    return IntStream.range(0, own.size())
        .mapToObj(i -> origin.keeps(bounds.get(i)) ? bounds.get(i) : own.get(i))
        .toList();
  }

  /** Keeps the elements of arrays, and the lexemes of vectors, that the sample has. */
  private static Common elements(Common all, Origin origin) {
    SampledValues sampled = origin.sampled();
    if (sampled == null || !origin.is(ColumnSample.Form.PLAIN) || all.texts().isEmpty()) {
      return Common.NONE;
    }
    Set<@Nullable String> held = new HashSet<>();
    for (int code = 1; code <= sampled.column().distinct(); code++) {
      String text = sampled.column().text(code);
      held.addAll(
          origin.type().endsWith("[]")
              ? ArrayValues.elements(text).orElse(List.of())
              : quoted(text));
    }
    List<String> texts = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    for (int i = 0; i < all.shares().size(); i++) {
      boolean summary = i >= all.texts().size();
      if (summary || held.contains(all.texts().get(i))) {
        shares.add(all.shares().get(i));
        texts.addAll(summary ? List.of() : List.of(all.texts().get(i)));
      }
    }
    return texts.isEmpty() ? Common.NONE : new Common(texts, shares);
  }

  /** The bounds of a list partition may be customers' names. */
  private boolean keepsBounds(TableName partition, String bounds) {
    List<Origin> key =
        stored.catalog().rootOf(partition.schema(), partition.name()).stream()
            .flatMap(root -> root.storage().partitionKey().stream())
            .map(column -> ofColumn(partition, column))
            .toList();
    return !bounds.matches("(?s)FOR VALUES (IN|FROM).*")
        || (key.stream().allMatch(origin -> origin.is(ColumnSample.Form.PLAIN))
            && quoted(bounds).stream()
                .allMatch(text -> key.stream().anyMatch(origin -> origin.keeps(text))));
  }

  private static List<String> quoted(String text) {
    return QUOTED.matcher(text).results().map(it -> it.group(1).replace("''", "'")).toList();
  }
}
