package dev.plancast.internal.observe.health;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.guard.GuardSource;
import dev.plancast.internal.jvm.Faults;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.observe.health.Problem.Reason;
import dev.plancast.internal.observe.learn.DriftReporter;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.NotEstimableException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Follows the guard and the model of one set of options, for as long as a connection uses them.
 * Threads may share one.
 */
public final class Health implements Observer {

  /** Dates and counters in most tables have left their samples behind by then. */
  private static final Duration STALE_AGE = Duration.ofDays(90);

  /** A fault that hasn't come back for this long is taken to be over. */
  private static final Duration FAULT_AGE = Duration.ofMinutes(5);

  /** These span the JVM, since without a pool each connection has a set of options of its own. */
  private static final RecentShare UNESTIMATED =
      new RecentShare(100, 0.25, "couldn't be estimated, the latest because ");

  private static final RecentShare UNKNOWN_TABLES =
      new RecentShare(
          20,
          0.5,
          "were planned on tables that the model lacks. Run plancast train on this database, which has ");

  private static final Set<Health> IN_USE =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final GuardSource guards;
  private final Model model;

  private Health(GuardSource guards, Model model) {
    this.guards = guards;
    this.model = model;
  }

  public static Health follow(GuardSource guards, Model model) {
    Health health = new Health(guards, model);
    IN_USE.add(health);
    return health;
  }

  /** Returns all that is wrong in this JVM. It never waits for a model or a database. */
  public static List<Problem> problems() {
    List<Problem> problems = new ArrayList<>();
    for (Health health : IN_USE.toArray(new Health[0])) {
      health.addOwn(problems);
    }
    DriftReporter.current(true)
        .forEach(drift -> problems.add(new Problem(Reason.STALE_MODEL, drift.message())));
    add(problems, Reason.UNESTIMATED, UNESTIMATED.problem());
    add(problems, Reason.MISMATCHED_MODEL, UNKNOWN_TABLES.problem());
    Faults.within(FAULT_AGE)
        .forEach(
            (message, count) ->
                problems.add(new Problem(Reason.FAULT, message + " (" + count + " so far)")));
    return problems.stream().distinct().sorted(Comparator.comparing(Problem::reason)).toList();
  }

  @Override
  public void onVerdict(Database database, JudgedRequest execution) {
    Forecast forecast = execution.forecast();
    NotEstimableException obstacle = forecast.isSkipped() ? null : forecast.obstacle().orElse(null);
    if (obstacle == null) {
      UNESTIMATED.addGood();
    } else {
      UNESTIMATED.addBad(String.valueOf(obstacle.getMessage()));
    }
    if (!forecast.parts().isEmpty() && model.hasLoaded() && !model.catalog().tables().isEmpty()) {
      checkTables(forecast.parts().get(0).scored().plan().root(), model.catalog());
    }
  }

  @Override
  public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {}

  /** Goes by the plan's first table, and tells whether it has one. */
  private static boolean checkTables(PlanNode node, Catalog catalog) {
    String schema = node.target().schema();
    String table = node.target().relation();
    if (table.isEmpty() || table.startsWith("pg_")) {
      return node.children().stream().anyMatch(child -> checkTables(child, catalog));
    }
    if (catalog.find(schema, table).or(() -> catalog.rootOf(schema, table)).isPresent()
        || catalog.isAmbiguous(table)) {
      UNKNOWN_TABLES.addGood();
    } else {
      UNKNOWN_TABLES.addBad(table);
    }
    return true;
  }

  private void addOwn(List<Problem> problems) {
    add(problems, Reason.BAD_FILE, guards.failure());
    add(
        problems,
        Reason.DRY_RUN,
        guards.switchedOffBy().map(file -> file + " sets plancast.dryRun, so nothing is refused"));
    if (model.hasLoaded() && !model.isUnloaded()) {
      add(problems, Reason.NO_MODEL, model.absence());
      add(problems, Reason.BAD_FILE, model.reloadFailure());
      add(
          problems,
          Reason.STALE_MODEL,
          model
              .sampledAt()
              .filter(time -> time.plus(STALE_AGE).isBefore(Instant.now()))
              .map(
                  time ->
                      "The model's rows were sampled on "
                          + LocalDate.ofInstant(time, ZoneOffset.UTC)
                          + ". Run plancast refresh"));
    }
  }

  private static void add(List<Problem> problems, Reason reason, Optional<String> message) {
    message.ifPresent(text -> problems.add(new Problem(reason, text)));
  }
}
