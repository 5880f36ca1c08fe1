package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.RowEstimator.Reach;
import dev.plancast.internal.cardinality.Shape.Presence;
import dev.plancast.internal.predicate.Expression.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counts that one plan needs, each made once. For one thread. */
final class Counts {

  /** Walks are linear in a shape's tables, and a plan has as many shapes. */
  private static final int MOST_TABLES = 24;

  private final ShapeCounter counter;
  private final Reach reach;
  private final Growth growth;
  private final Map<Shape, Count> known = new HashMap<>();

  Counts(ShapeCounter counter, Reach reach, Growth growth) {
    this.growth = growth;
    this.counter = counter;
    this.reach = reach;
  }

  /** Counts a shape's rows for one row of the outer side. Returns null if samples can't. */
  @Nullable Count perLoop(@Nullable Shape shape, @Nullable Shape outer) {
    if (shape == null || shape.isClosed()) {
      return total(shape);
    }
    Count loops = total(outer);
    Count all = outer == null ? null : total(outer.join(shape, Presence.EACH, List.of()));
    return loops == null || all == null || loops.rows() <= 0
        ? null
        : new Count(all.rows() / loops.rows(), all.hits(), all.exact() && loops.exact());
  }

  /** Counts the distinct keys among a shape's rows. Returns null if samples can't. */
  @Nullable Count groups(@Nullable Shape shape, List<Column> keys) {
    Count rows = total(shape);
    if (reach != Reach.JOINS || shape == null || rows == null || keys.isEmpty()) {
      return null;
    }
    // A sample can't tell whether new rows bring new values.
    return growth.touches(shape, keys) ? null : counter.groups(shape, keys, rows.rows());
  }

  double growth(Shape shape) {
    return growth.of(shape);
  }

  private @Nullable Count total(@Nullable Shape shape) {
    Count count = asSampled(shape);
    return shape == null || count == null ? null : count.times(growth.of(shape));
  }

  private @Nullable Count asSampled(@Nullable Shape shape) {
    if (shape == null
        || reach == Reach.MATCHES
        || !shape.isClosed()
        || shape.members().size() > MOST_TABLES) {
      return null;
    }
    if (shape.members().size() == 1 && shape.grouping() == null) {
      return shape.members().get(0).selection().count().times(shape.scale());
    }
    return reach != Reach.JOINS ? null : known.computeIfAbsent(shape, counter::rows);
  }
}
