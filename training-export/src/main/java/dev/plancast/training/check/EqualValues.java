package dev.plancast.training.check;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.check.ValueChoice.Extreme;
import dev.plancast.training.check.ValueSlots.PageOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Chooses values for the equalities on one table. They come from one sampled row, so that they hold
 * together: the largest tenant gets a project of its own. Immutable.
 */
final class EqualValues {
  /** A rarer value has too few sampled rows to show where in the table they lie. */
  private static final int PLACED_VALUES = 200;

  /** A column with the number of values that it is compared with. */
  record Equality(ComparedColumn column, RankedValues values, int count) {}

  private final TableSample sample;
  private final List<Equality> equalities;

  EqualValues(TableSample sample, List<Equality> equalities) {
    this.sample = sample;
    this.equalities = equalities;
  }

  /**
   * The typical value is the one that half of the values are more common than. For the costliest,
   * it tries each column's ends, and what a join or a LIMIT would make costly.
   *
   * @param children the joins from the statement's other tables to this one
   * @param ranked finds the values of a join's left column
   */
  ValueChoice choose(
      Optional<PageOrder> order,
      List<JoinEdge> children,
      BiFunction<JoinEdge, String, Optional<RankedValues>> ranked) {
    Equality lead =
        equalities.stream()
            .max(Comparator.comparingInt(it -> it.values().codes().size()))
            .orElseThrow();
    List<Extreme> extremes = new ArrayList<>();
    for (Equality equality : equalities) {
      List<Integer> codes = equality.values().codes();
      String label = equality.column().label();
      if (!equality.column().isUnique() && codes.size() > 1) {
        extremes.add(new Extreme("the most common value of " + label, ofRank(equality, 0)));
        extremes.add(new Extreme("a rare value of " + label, ofRank(equality, codes.size() - 1)));
        order
            .flatMap(by -> furthest(equality, by))
            .map(code -> ofRank(equality, codes.indexOf(code)))
            .ifPresent(
                values ->
                    extremes.add(
                        new Extreme(
                            "a value of " + label + " whose rows are sorted last", values)));
      }
    }
    for (JoinEdge join : children) {
      ranked
          .apply(join, join.leftColumns().get(0))
          .flatMap(child -> parentRow(child, join.rightColumns().get(0)))
          .ifPresent(
              row ->
                  extremes.add(
                      new Extreme(
                          "the row of %s with the most rows of %s"
                              .formatted(join.right().name(), join.left().name()),
                          ofRow(row, lead, lead.values().codes().size() / 2))));
    }
    return new ValueChoice(ofRank(lead, lead.values().codes().size() / 2), extremes);
  }

  /** Of the rows with one column's value, takes that whose other values are the most common. */
  private Map<Integer, String> ofRank(Equality chosen, int rank) {
    int code = chosen.values().codes().get(rank);
    int best = 0;
    double most = -1;
    for (int row = 0; row < sample.size(); row++) {
      if (chosen.values().column().code(row) == code) {
        double rows = 1;
        for (Equality equality : equalities) {
          rows *= equality.values().rows(equality.values().column().code(row));
        }
        best = rows > most ? row : best;
        most = Math.max(most, rows);
      }
    }
    return ofRow(best, chosen, rank);
  }

  /**
   * A list goes on with the values that are next in rank, which for other columns is the middle.
   */
  private Map<Integer, String> ofRow(int row, Equality chosen, int rank) {
    Map<Integer, String> values = new HashMap<>();
    for (Equality equality : equalities) {
      List<Integer> ranking = equality.values().codes();
      Set<Integer> codes = new LinkedHashSet<>(List.of(equality.values().column().code(row)));
      codes.remove(0);
      int start = equality.equals(chosen) ? rank : ranking.size() / 2;
      start = Math.max(0, Math.min(start, ranking.size() - equality.count()));
      ranking.stream().skip(start).limit(equality.count()).forEach(codes::add);
      List<String> texts =
          codes.stream().limit(equality.count()).map(equality.values()::text).toList();
      List<Integer> slots = equality.column().slots();
      for (int i = 0; i < slots.size(); i++) {
        values.put(
            slots.get(i),
            Quotes.literal(
                equality.column().array() ? Quotes.array(texts) : texts.get(i % texts.size())));
      }
    }
    return values;
  }

  /**
   * Finds the common value whose first row a walk in this order meets last, as a tenant's who left.
   */
  private Optional<Integer> furthest(Equality equality, PageOrder order) {
    ColumnSample sorted = sample.column(order.column()).orElse(null);
    if (sorted == null || sorted.form() != ColumnSample.Form.PLAIN) {
      return Optional.empty();
    }
    ColumnSample column = equality.values().column();
    int[] firstMet = new int[column.distinct() + 1];
    Arrays.fill(firstMet, Integer.MAX_VALUE);
    for (int row = 0; row < sample.size(); row++) {
      int place = order.descending() ? -sorted.code(row) : sorted.code(row);
      firstMet[column.code(row)] = Math.min(firstMet[column.code(row)], place);
    }
    // How far the walk goes counts for as much as how likely the planner is to walk.
    int start = Arrays.stream(firstMet).min().orElse(0);
    return equality.values().codes().stream()
        .limit(PLACED_VALUES)
        .max(
            Comparator.comparingDouble(
                code -> ((double) firstMet[code] - start) * equality.values().rows(code)));
  }

  private Optional<Integer> parentRow(RankedValues child, String key) {
    ColumnSample column = sample.column(key).orElse(null);
    if (column == null) {
      return Optional.empty();
    }
    return child.codes().stream()
        .map(code -> column.find(child.column().text(code)))
        .filter(code -> code > 0)
        .findFirst()
        .flatMap(
            code ->
                IntStream.range(0, sample.size())
                    .filter(row -> column.code(row) == code)
                    .boxed()
                    .findFirst());
  }
}
