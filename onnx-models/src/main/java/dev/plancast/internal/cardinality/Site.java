package dev.plancast.internal.cardinality;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where in a plan a node runs. Immutable.
 *
 * @param processes among how many processes a parallel node here splits its rows
 * @param outer the rows that bind this node's parameters, one for each loop
 */
record Site(double loops, double processes, @Nullable Shape outer) {

  static final Site TOP = new Site(1, 1, null);

  /** Keeps products of row counts finite. */
  static final double MOST = 1e18;

  /** Returns the site of what runs once for each of so many rows of a flow. */
  Site forEach(double rows, Flow flow) {
    Shape shape = flow.shape;
    if (shape != null && !shape.isClosed()) {
      shape = outer == null ? null : outer.join(shape, Shape.Presence.EACH, List.of());
    }
    return new Site(Math.min(MOST, loops * rows), processes, shape);
  }

  Site withLoops(double newLoops) {
    return new Site(newLoops, processes, outer);
  }

  /** Returns the site below a gather. The leader helps less the more workers it has to serve. */
  Site gathered(int workers) {
    return new Site(loops, Math.max(1, workers + Math.max(0, 1 - 0.3 * workers)), outer);
  }
}
