package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.Optional;

/**
 * Works out the rows at each node of a plan from a database's samples. Where they have nothing to
 * say, the planner's figure stands, scaled by what they said of the node's inputs. Threads may
 * share one.
 */
public final class RowEstimator {

  /** What the samples are asked. */
  public enum Reach {
    /** Nothing: every figure is the planner's. */
    NOTHING,
    /** Which sampled rows pass each scan's conditions. Every figure is still the planner's. */
    MATCHES,
    /** The rows of each scan. */
    SCANS,
    /** The rows of scans, joins and groups. */
    JOINS
  }

  /** Knows no database, and so repeats the planner. */
  public static final RowEstimator PLANNER = new RowEstimator(Snapshot.EMPTY, Reach.NOTHING);

  private final Snapshot snapshot;
  private final Reach reach;
  private final ShapeCounter counter = new ShapeCounter();
  private final Growth growth = new Growth();

  public RowEstimator(Snapshot snapshot, Reach reach) {
    this.snapshot = snapshot;
    this.reach = reach;
  }

  /** From now on, scales a table's sample by this factor, or ignores it if that is far from 1. */
  public void rescale(TableName table, double factor) {
    growth.set(table, factor);
  }

  /** Returns the flow of the plan's root. */
  public Flow estimate(Plan plan) {
    return new Descent(plan, snapshot.catalog(), this::sample, new Counts(counter, reach, growth))
        .visit(plan.root(), Site.TOP);
  }

  private Optional<TableSample> sample(TableName table) {
    return reach == Reach.NOTHING || !growth.leavesUsable(table)
        ? Optional.empty()
        : snapshot.sample(table);
  }
}
