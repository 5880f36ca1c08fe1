package dev.plancast.training.label;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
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

/** Turns queries into labels on one server. For one thread. */
final class Labeller {

  /** A query this quick is run again, since one cold page or one interruption would dominate it. */
  private static final double REPEAT_BELOW_MILLIS = 4;

  private final ReadOnlySession session;
  private final Catalog catalog;
  private final TimeShares shares;
  private final Instant deadline;

  Labeller(ReadOnlySession session, Catalog catalog, TimeShares shares, Instant deadline) {
    this.session = session;
    this.catalog = catalog;
    this.shares = shares;
    this.deadline = deadline;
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
    Optional<String> executed = session.run(checked, verbose, timeout);
    double millis = executed.map(Labeller::executionMillis).orElse((double) timeout);
    shares.ran(cost, millis, executed.isPresent(), logged);
    if (executed.isPresent()) {
      return Optional.of(
          new Label(
              query,
              faster(executed.get(), millis, checked, verbose, timeout),
              OptionalDouble.empty()));
    }
    return allowed.isEmpty() || timeout < allowed.getAsLong()
        ? Optional.empty()
        : Optional.of(
            new Label(query, session.plan(checked, verbose), OptionalDouble.of((double) timeout)));
  }

  /**
   * The cost counts the whole of a sub-query that runs once, though it may run in part or never.
   */
  private static boolean mayStopEarly(Checked query) {
    return query.anyNode(node -> node.role() == PlanNode.Role.INIT_PLAN);
  }

  private String faster(String first, double millis, Checked query, boolean verbose, long timeout)
      throws SQLException {
    return millis >= REPEAT_BELOW_MILLIS
        ? first
        : session
            .run(query, verbose, timeout)
            .filter(second -> executionMillis(second) < millis)
            .orElse(first);
  }

  // A verbose plan prints its conditions otherwise, so it is used only where the driver uses it.
  private boolean needsVerbosePlan(TrainingQuery query, Checked checked) {
    return ExpressionPrices.needVerbosePlan(query.sql())
        || checked.anyNode(node -> catalog.isAmbiguous(node.target().relation()));
  }

  private static double executionMillis(String plan) {
    return PlanParser.parse(plan).executionMillis().orElseThrow();
  }

  static double millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }
}
