package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.JoinType;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The counts that one plan needs, each made once. For one thread. */
public final class Counts {
  /** Walks are linear in a shape's tables, and a plan has as many shapes. */
  private static final int MOST_TABLES = 24;

  private record Grouped(LogicalPlan shape, List<Expression> keys) {}

  private final JoinIndexes indexes;
  private final Reach reach;
  private final Growth growth;
  private final SampleFilters filters;
  private final @Nullable ZoneId zone;
  private final Map<LogicalPlan, Optional<Count>> rows = new HashMap<>();
  private final Map<Grouped, Optional<Count>> groups = new HashMap<>();

  Counts(Samples samples, JoinIndexes indexes, Reach reach, Plan plan) {
    this.growth = samples.growth();
    this.filters = new SampleFilters(samples, plan);
    this.zone = plan.zone();
    this.indexes = indexes;
    this.reach = reach;
  }

  SampleFilters filters() {
    return filters;
  }

  /**
   * Hands each condition on a shape's rows down to its table, or returns null if one can't be.
   *
   * @param alias stands in where a column has none
   */
  public @Nullable LogicalPlan filtered(LogicalPlan shape, String alias, List<Predicate> terms) {
    LogicalPlan filtered = shape;
    for (Predicate term : terms) {
      LogicalPlan.Member member = filtered.owner(Leaves.of(term), alias);
      if (member == null || member.side() != 0 || shape.grouping() != null) {
        return null;
      }
      List<Predicate> all = new ArrayList<>(member.selection().terms());
      all.add(term);
      SampleFilters.Result result = filters.apply(member.selection().sample(), all, Double.NaN);
      if (result.unjudged() > 0) {
        return null;
      }
      filtered = filtered.selecting(member.alias(), result.selection());
    }
    return filtered;
  }

  /** Counts a shape's rows for one row of the outer side. Returns null if samples can't. */
  public @Nullable Count perLoop(@Nullable LogicalPlan shape, @Nullable LogicalPlan outer) {
    if (shape == null || shape.isClosed()) {
      return total(shape);
    }
    Count loops = total(outer);
    Count all = outer == null ? null : total(outer.join(shape, JoinType.INNER, List.of()));
    return loops == null || all == null || loops.rows() <= 0
        ? null
        : new Count(all.rows() / loops.rows(), all.hits(), all.exact() && loops.exact());
  }

  /** Counts the distinct keys among a shape's rows. Returns null if samples can't. */
  public @Nullable Count groups(@Nullable LogicalPlan shape, List<Expression> keys) {
    Count all = reach == Reach.JOINS && !keys.isEmpty() ? total(shape) : null;
    // A sample can't tell whether new rows bring new values.
    if (shape == null || all == null || shape.grouping() != null || growth.touches(shape, keys)) {
      return null;
    }
    return groups
        .computeIfAbsent(
            new Grouped(shape, keys), unused -> GroupCounter.count(shape, keys, all, indexes, zone))
        .orElse(null);
  }

  /** Returns the share of a shape's groups that have more than so many rows. */
  public double shareAbove(
      double size, LogicalPlan shape, List<Expression> keys, double groups, double rows) {
    MatchingRows selection = shape.members().get(0).selection();
    TableSample sample = selection.sample();
    List<ColumnSample> columns =
        keys.stream().flatMap(key -> sample.computed(key, zone).stream()).toList();
    if (shape.members().size() > 1 || shape.scale() != 1 || columns.size() < keys.size()) {
      return GroupSizes.shareAbove(size, rows / Math.max(1, groups));
    }
    List<String> names = shape.columns(keys).stream().map(Expression.Column::name).toList();
    boolean byParent =
        indexes
            .snapshot()
            .parentKey(sample.table().name())
            .filter(parent -> names.containsAll(parent.leftColumns()))
            .isPresent();
    return GroupSizes.shareAbove(size, selection, columns, byParent, groups);
  }

  private @Nullable Count total(@Nullable LogicalPlan shape) {
    if (shape == null
        || reach == Reach.MATCHES
        || !shape.isClosed()
        || shape.members().size() > MOST_TABLES) {
      return null;
    }
    Count count;
    if (shape.grouping() != null) {
      count = shape.grouping().groups().times(shape.grouping().kept());
    } else if (shape.members().size() == 1) {
      count = shape.members().get(0).selection().count().times(shape.scale());
    } else if (reach == Reach.JOINS) {
      count =
          rows.computeIfAbsent(shape.withScale(1), it -> JoinCounter.count(it, indexes))
              .map(it -> it.times(shape.scale()))
              .orElse(null);
    } else {
      count = null;
    }
    return count == null ? null : count.times(growth.of(shape));
  }
}
