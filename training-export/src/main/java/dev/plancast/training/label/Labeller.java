package dev.plancast.training.label;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.work.ExpressionPrices;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.ReadOnlySession.Checked;
import dev.plancast.training.database.ReadOnlySession.Unsafe;
import dev.plancast.training.generate.TrainingQuery;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;

/** Turns queries into labels on one server. For one thread. */
final class Labeller {

  private final ReadOnlySession session;
  private final Catalog catalog;
  private final TimeShares shares;
  private final Instant deadline;
  private final ServerSpeed speed;

  Labeller(ReadOnlySession session, Catalog catalog, TimeShares shares, Instant deadline) {
    this.session = session;
    this.catalog = catalog;
    this.shares = shares;
    this.deadline = deadline;
    this.speed = new ServerSpeed(session);
  }

  /** Reads a table once, because estimates are for a warm cache. */
  void warm(Table table, long timeoutMillis) throws SQLException, Unsafe {
    // No index holds ctid, so this visits the heap.
    session.run(
        session.check("SELECT count(t.ctid) FROM " + table.name().quoted() + " t"),
        false,
        timeoutMillis);
  }

  /** Labels a query, unless it would take more time than can be spared. */
  Optional<Label> label(TrainingQuery query) throws SQLException, Unsafe {
    Checked checked = session.check(query.sql());
    double cost = checked.plan().root().planned().totalCost();
    boolean verbose = needsVerbosePlan(query, checked);
    boolean logged = query.origin() == TrainingQuery.Origin.LOGGED;
    OptionalLong allowed = logged ? OptionalLong.of(shares.longestTimeout()) : shares.timeout(cost);
    long timeout =
        Math.min(
            allowed.orElse(mayStopEarly(checked) ? TimeShares.trialTimeout() : 0),
            Duration.between(Instant.now(), deadline).toMillis());
    if (timeout <= 0) {
      return Optional.empty();
    }
    OptionalDouble referenceBefore = speed.referenceMillis();
    Optional<ExecutedPlan> first = session.run(checked, verbose, timeout).map(ExecutedPlan::of);
    shares.ran(
        cost, first.map(ExecutedPlan::millis).orElse((double) timeout), first.isPresent(), logged);
    if (first.isEmpty() && (allowed.isEmpty() || timeout < allowed.getAsLong())) {
      return Optional.empty();
    }
    String plan =
        first.isPresent()
            ? faster(first.get(), checked, verbose, timeout).json()
            : session.plan(checked, verbose);
    return Optional.of(
        new Label(
            query,
            plan,
            first.isPresent() ? OptionalDouble.empty() : OptionalDouble.of((double) timeout),
            DoubleStream.concat(referenceBefore.stream(), speed.referenceMillis().stream())
                .average()));
  }

  /**
   * The cost counts the whole of a sub-query that runs once, though it may run in part or never.
   */
  private static boolean mayStopEarly(Checked query) {
    return query.anyNode(node -> node.role() == PlanNode.Role.INIT_PLAN);
  }

  private ExecutedPlan faster(ExecutedPlan first, Checked query, boolean verbose, long timeout)
      throws SQLException {
    return first.isWorthRepeating() && Instant.now().isBefore(deadline)
        ? session
            .run(query, verbose, timeout)
            .map(ExecutedPlan::of)
            .filter(second -> second.millis() < first.millis())
            .orElse(first)
        : first;
  }

  // A verbose plan prints its conditions otherwise, so it is used only where the driver uses it.
  private boolean needsVerbosePlan(TrainingQuery query, Checked checked) {
    return ExpressionPrices.needVerbosePlan(query.sql())
        || checked.anyNode(node -> catalog.isAmbiguous(node.target().relation()));
  }

  static double millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }
}
