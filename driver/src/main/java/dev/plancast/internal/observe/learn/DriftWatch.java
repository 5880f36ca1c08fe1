package dev.plancast.internal.observe.learn;

import dev.plancast.Drift.Kind;
import dev.plancast.EstimateListener;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.jvm.Worker;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Probe;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compares the tables that statements use with what one version of a model knows of them. Any
 * thread may call it, and the work is done on {@link #WORKER}.
 */
public final class DriftWatch {

  /** The one thread that follows drift. */
  public static final Worker WORKER = new Worker("plancast-drift", 8 << 20);

  private static final int BYTES_PER_TASK = 100;
  private static final int BYTES_PER_PLAN = 16 << 10;

  /** Shorter times are mostly noise, and count as this. */
  private static final double LEAST_MILLIS = 1;

  private static final long LEAST_GAP = TimeUnit.SECONDS.toNanos(1);
  private static final long MOST_GAP = TimeUnit.MINUTES.toNanos(1);
  private static final int RUNS_BETWEEN_CHECKS = 25;
  private static final int TABLES_AT_ONCE = 200;
  private static final int MOST_TABLES = 5_000;

  /** A table's sample is rescaled whenever its size has changed by this factor. */
  private static final double RESCALE_FACTOR = 1.25;

  private final Database database;
  private final Model model;
  private final Object version;

  private final DriftReporter reporter;
  private @Nullable ErrorTrend errors;
  private final AtomicReference<@Nullable List<TableName>> due = new AtomicReference<>();

  /** The tables in use since the last check. A name's schema is empty where it isn't known. */
  private final Set<TableName> used = new HashSet<>();

  private final Set<TableName> checked = new HashSet<>();
  private final Map<TableName, TableState> baselines = new HashMap<>();
  private final Map<TableName, TableState> lastRescaled = new HashMap<>();

  private final Set<TableName> newlyIndexed = new HashSet<>();
  private long lastCheck = System.nanoTime() - MOST_GAP;
  private Object epoch;
  private int runs;

  DriftWatch(Database database, Model model, Object version) {
    this.database = database;
    this.model = model;
    this.version = version;

    this.reporter = new DriftReporter(database.name(), this::isTrained);

    this.epoch = database.schemaEpoch();
  }

  /** Takes the model's own estimate of a run, and its real time. */
  void sawTime(double estimated, double real) {
    if (Math.max(estimated, real) >= LEAST_MILLIS) {
      double error = Math.log(Math.max(LEAST_MILLIS, real) / Math.max(LEAST_MILLIS, estimated));
      WORKER.offer(
          BYTES_PER_TASK,
          () -> errors().add(error).ifPresent(change -> reporter.report(Kind.ERROR, null, change)));
    }
  }

  /** Takes note of a plan, and of more listeners to report drift to. */
  void sawPlan(Plan plan, List<EstimateListener> listeners) {
    WORKER.offer(
        BYTES_PER_PLAN,
        () -> {
          reporter.add(listeners);
          follow(plan);
        });
  }

  /** Schedules a check of the plan's tables if one is due. */
  private void follow(Plan plan) {
    addTables(plan.root());
    runs++;
    long gap = System.nanoTime() - lastCheck;
    if (!used.isEmpty()
        && !isDue()
        && gap >= LEAST_GAP
        && (gap >= MOST_GAP || isCheckWorthwhile())) {
      List<TableName> tables = used.stream().limit(TABLES_AT_ONCE).toList();
      tables.forEach(used::remove);
      tables.stream().filter(table -> checked.size() < MOST_TABLES).forEach(checked::add);
      lastCheck += gap;
      epoch = database.schemaEpoch();
      runs = 0;
      due.set(tables);
    }
  }

  boolean isDue() {
    return due.get() != null;
  }

  void run(Probe probe, Deadline deadline) throws SQLException {
    List<TableName> tables = due.getAndSet(null);
    if (tables != null) {
      List<String> answer = TableStateQuery.ask(tables, probe, deadline);
      WORKER.offer(
          (long) BYTES_PER_TASK * answer.size(),
          () -> TableStateQuery.read(answer).forEach(this::compare));
    }
  }

  private boolean isCheckWorthwhile() {
    return runs >= RUNS_BETWEEN_CHECKS
        || !epoch.equals(database.schemaEpoch())
        || !checked.containsAll(used);
  }

  private void addTables(PlanNode node) {
    PlanNode.Target target = node.target();
    if (!target.relation().isEmpty() && used.size() < MOST_TABLES) {
      used.add(
          model
              .catalog()
              .find(target.schema(), target.relation())
              .map(table -> table.name())
              .orElseGet(() -> new TableName(target.schema(), target.relation())));
    }
    node.children().forEach(this::addTables);
  }

  private void compare(TableState now) {
    TableName name = now.name();
    TableState atTraining =
        model.catalog().find(name.schema(), name.name()).map(TableState::of).orElse(null);
    TableState before = atTraining != null ? atTraining : baselines.get(name);
    if (before == null || Double.isNaN(before.rows())) {
      if (baselines.size() < MOST_TABLES) {
        baselines.put(name, now);
      }
      if (before == null) {
        return;
      }
    }
    if (atTraining != null) {
      rescale(now, atTraining);
      if (!atTraining.indexes().containsAll(now.indexes()) && newlyIndexed.add(name)) {
        updateScorer(scorer -> scorer.gainedIndex(name));
      }
    }
    now.changesSince(before)
        .forEach(
            (kind, change) -> {
              if (reporter.isUnreported(kind, name)) {
                database.schemaChanged();
                reporter.report(kind, name, change);
              }
            });
  }

  private void rescale(TableState now, TableState atTraining) {
    TableState rescaled = lastRescaled.getOrDefault(now.name(), atTraining);
    boolean invalid = now.invalidatesSampleOf(atTraining);
    if (invalid != rescaled.invalidatesSampleOf(atTraining)
        || now.differsInSize(rescaled, RESCALE_FACTOR)) {
      lastRescaled.put(now.name(), now);
      double growth = invalid ? Double.NaN : now.rows() / atTraining.rows();
      updateScorer(scorer -> scorer.rescale(now.name(), growth));
    }
  }

  /** The scorer's answers change, so remembered estimates are dropped too. */
  private void updateScorer(Consumer<Scorer> update) {
    model.updateScorer(version, update);
    database.schemaChanged();
  }

  private ErrorTrend errors() {
    if (errors == null) {
      errors = new ErrorTrend(isTrained());
    }
    return errors;
  }

  /** Waits for a model that is still loading, so a statement's thread must not ask. */
  private boolean isTrained() {
    return !model.catalog().tables().isEmpty();
  }
}
