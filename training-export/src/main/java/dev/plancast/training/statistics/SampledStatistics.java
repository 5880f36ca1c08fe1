package dev.plancast.training.statistics;

import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.statistics.PlannerStatistics.Common;
import dev.plancast.training.statistics.PlannerStatistics.OfColumn;
import dev.plancast.training.statistics.PlannerStatistics.OfTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out from a model's samples what ANALYZE would find, where the server's own figures are
 * missing: for a new index, or where the training role may not see them.
 */
public final class SampledStatistics {
  /** PostgreSQL's default for the common values, and for the buckets of a histogram. */
  private static final int STATISTICS_TARGET = 100;

  /** A value that was met less often may owe its count to chance. */
  private static final int COMMON_HITS = 10;

  private SampledStatistics() {}

  public static OfColumn of(String name, SampledValues values) {
    double[] rows = values.rows();
    double total = Math.max(1, values.total());
    int sampled = Math.max(1, Arrays.stream(values.hits()).sum());
    int[] codes = IntStream.range(1, rows.length).filter(code -> rows[code] > 0).toArray();
    long once = Arrays.stream(codes).filter(code -> values.hits()[code] == 1).count();
    // The estimator of Haas and Stokes, which ANALYZE uses too.
    double distinct = (double) sampled * codes.length / (sampled - once + once * sampled / total);
    boolean plain = values.column().form() == ColumnSample.Form.PLAIN;
    boolean fewValues = once == 0 && codes.length <= STATISTICS_TARGET;
    List<Integer> common =
        Arrays.stream(codes)
            .filter(code -> plain && (fewValues || values.hits()[code] >= COMMON_HITS))
            .boxed()
            .sorted(Comparator.comparingDouble(code -> -rows[code]))
            .limit(STATISTICS_TARGET)
            .toList();
    Set<Integer> isCommon = Set.copyOf(common);
    int bounds = Math.min(STATISTICS_TARGET + 1, codes.length - common.size());
    return new OfColumn(
        name,
        false,
        rows[0] / total,
        width(values.column(), codes),
        distinct > total / 10 ? -Math.min(1, distinct / total) : Math.rint(distinct),
        null,
        new Common(
            common.stream().map(values.column()::text).toList(),
            common.stream().map(code -> rows[code] / total).toList()),
        plain && bounds > 1
            ? values.histogram(bounds, code -> !isCommon.contains(code))
            : List.of(),
        Common.NONE,
        List.of());
  }

  /** A grant on a partitioned table doesn't show its partitions in {@code pg_stats}. */
  static OfTable ofPartition(Snapshot snapshot, OfTable table, @Nullable String constraint) {
    TableSample sample = SampledValues.sampleOf(snapshot, table.table()).orElse(null);
    if (sample == null) {
      return table;
    }
    BitSet inside =
        sample
            .matches(PredicateParser.parse(Objects.requireNonNullElse(constraint, "true")))
            .map(BitSet::valueOf)
            .orElseGet(BitSet::new);
    List<OfColumn> columns =
        sample.columns().stream()
            .map(it -> SampledValues.of(sample, it, row -> inside.isEmpty() || inside.get(row)))
            .map(values -> of(values.column().name(), values))
            .toList();
    return new OfTable(
        table.schema(),
        table.name(),
        table.size(),
        table.partition(),
        columns,
        table.indexes(),
        table.extended());
  }

  private static int width(ColumnSample column, int[] codes) {
    return switch (column.kind()) {
      case BOOLEAN -> 1;
      case NUMBER, TIME -> column.declaredType().matches("integer|real|date") ? 4 : 8;
      default ->
          1 + (int) Arrays.stream(codes).map(it -> column.text(it).length()).average().orElse(0);
    };
  }
}
