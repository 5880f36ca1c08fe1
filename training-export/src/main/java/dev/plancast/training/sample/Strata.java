package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Divides a table's rows by how much an application asks for them: recent rows, and rows with a
 * rare value in a column that it filters by, are wanted more. Immutable.
 */
final class Strata {
  /** All rows in one stratum. */
  static final Strata NONE = new Strata(null, List.of(), List.of());

  /** The ages in days at which one group of ages ends, from the oldest. */
  private static final int[] AGES = {800, 400, 200, 100, 50, 24, 10, 3};

  /** A row's claim halves at this age, and falls in proportion to its age from there. */
  private static final double HALF_CLAIM_DAYS = 10;

  /** The share of a sample that is spread evenly, so that old rows are never left out. */
  private static final double EVEN_SHARE = 0.3;

  private static final double RARE_CLAIM = 4;

  /** A value is common if it has this share of the rows. */
  private static final double COMMON_SHARE = 0.03;

  /** A column's other values are rare if together they have no more than this share. */
  private static final double RARE_SHARE = 0.08;

  private final Table.@Nullable Column time;
  private final List<String> rareTests;
  private final List<String> commonValues;

  private Strata(Table.@Nullable Column time, List<String> rareTests, List<String> commonValues) {
    this.time = time;
    this.rareTests = rareTests;
    this.commonValues = commonValues;
  }

  /** Chooses strata from a few of a table's rows. */
  static Strata of(SampledRows trial, Set<String> filtered) {
    List<String> tests = new ArrayList<>();
    List<String> values = new ArrayList<>();
    for (int i = 0; i < trial.columns.size(); i++) {
      String name = trial.columns.get(i).name();
      boolean plain = trial.columns.get(i).kind() != Table.Kind.OTHER;
      List<String> common = plain && filtered.contains(name) ? commonValues(trial, i) : List.of();
      if (!common.isEmpty()) {
        tests.add(Quotes.name(name) + "::text <> ALL (?::text[])");
        values.add(Quotes.array(common));
      }
    }
    Table table = trial.table;
    Table.Column time =
        trial.columns.stream()
            .filter(it -> it.kind() == Table.Kind.TIME)
            .filter(it -> filtered.contains(it.name()) || table.isIndexed(it.name()))
            .filter(it -> isMostlySet(trial, it))
            .max(
                Comparator.comparingInt(
                    it ->
                        (filtered.contains(it.name()) ? 1 : 0)
                            + (table.isIndexed(it.name()) ? 2 : 0)))
            .orElse(null);
    return new Strata(time, List.copyOf(tests), List.copyOf(values));
  }

  /** A time that most rows lack, such as that of deletion, isn't their age. */
  private static boolean isMostlySet(SampledRows trial, Table.Column column) {
    int position = trial.columns.indexOf(column);
    return 2 * trial.rows.stream().filter(row -> row.values()[position] != null).count()
        > trial.rows.size();
  }

  /** Returns a column's common values, or none unless they have nearly all of its rows. */
  private static List<String> commonValues(SampledRows trial, int column) {
    Map<String, Integer> counts = new TreeMap<>();
    for (SampledRows.Row row : trial.rows) {
      String value = row.values()[column];
      if (value != null) {
        counts.merge(value, 1, Integer::sum);
      }
    }
    int all = counts.values().stream().mapToInt(Integer::intValue).sum();
    counts.values().removeIf(count -> count < COMMON_SHARE * trial.rows.size());
    int rare = all - counts.values().stream().mapToInt(Integer::intValue).sum();
    return rare <= RARE_SHARE * trial.rows.size() ? List.copyOf(counts.keySet()) : List.of();
  }

  int size() {
    return 2 * (AGES.length + 1);
  }

  /** Returns SQL for a row's stratum. Older rows have lower numbers, and rare ones odd numbers. */
  String sql() {
    String rare =
        rareTests.isEmpty() ? "0" : "((" + String.join(" OR ", rareTests) + ") IS TRUE)::int";
    if (time == null) {
      return rare;
    }
    String limits =
        Arrays.stream(AGES)
            .mapToObj(age -> "current_date - " + age)
            .collect(Collectors.joining(", "));
    return "2 * coalesce(width_bucket(%s::%s, ARRAY[%s]::%2$s[]), 0) + %s"
        .formatted(Quotes.name(time.name()), time.type(), limits, rare);
  }

  /** Returns the parameters of {@link #sql}. */
  List<String> parameters() {
    return commonValues;
  }

  boolean hasAges() {
    return time != null;
  }

  /** Tells whether an index leads to the newest rows. */
  boolean isIndexed(Source source) {
    return time != null && source.isIndexed(time.name());
  }

  /** Returns the condition for the rows from an even stratum above 0 upwards. */
  String from(int stratum) {
    return Quotes.name(Objects.requireNonNull(time).name())
        + " >= current_date - "
        + AGES[stratum / 2 - 1];
  }

  /** Returns each stratum's claim to be sampled, given its rows. */
  double[] claims(double[] rows) {
    double[] recency = new double[size()];
    double all = 0;
    double weighted = 0;
    for (int i = 0; i < recency.length; i++) {
      int group = i / 2;
      double oldest = group == 0 ? 2 * AGES[0] : AGES[group - 1];
      double youngest = group == AGES.length ? 0 : AGES[group];
      recency[i] = 1 / (HALF_CLAIM_DAYS + (oldest + youngest) / 2);
      all += rows[i];
      weighted += rows[i] * recency[i];
    }
    double mean = all == 0 ? 1 : weighted / all;
    double[] claims = new double[size()];
    Arrays.setAll(
        claims,
        i -> (EVEN_SHARE + (1 - EVEN_SHARE) * recency[i] / mean) * (i % 2 == 1 ? RARE_CLAIM : 1));
    return claims;
  }
}
