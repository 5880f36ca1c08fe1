package dev.plancast.internal.observe.learn;

import dev.plancast.Drift.Kind;
import dev.plancast.EstimateListener;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.Worker;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.tables.NamedTable;
import dev.plancast.internal.tables.TableVersion;
import dev.plancast.internal.tables.Tables;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private static final int BYTES_PER_TABLE = 16 << 10;

  /** Shorter times are mostly noise, and count as this. */
  private static final double LEAST_MILLIS = 1;

  private static final int MOST_TABLES = 5_000;

  /** A table's sample is rescaled whenever its size has changed by this factor. */
  private static final double RESCALE_FACTOR = 1.25;

  private final Database database;
  private final Model model;
  private final Object version;

  private final DriftReporter reporter;
  private @Nullable ErrorTrend errors;

  /** The version of each table that was last compared, by its OID. */
  private final BoundedCache<Long, TableVersion> seen = new BoundedCache<>();

  private final Map<TableName, TableState> baselines = new HashMap<>();
  private final Map<TableName, TableState> lastRescaled = new HashMap<>();

  private final Set<TableName> newlyIndexed = new HashSet<>();

  DriftWatch(Database database, Model model, Object version) {
    this.database = database;
    this.model = model;
    this.version = version;

    this.reporter =
        DriftReporter.start(database.name(), this::isTrained, () -> model.isAt(version));
  }

  /** Takes the model's own estimate of a run, and its real time. */
  void sawTime(double estimated, double real) {
    if (Math.max(estimated, real) >= LEAST_MILLIS) {
      double error = Math.log(Math.max(LEAST_MILLIS, real) / Math.max(LEAST_MILLIS, estimated));
      WORKER.offer(BYTES_PER_TASK, () -> compareError(error));
    }
  }

  /**
   * Compares the tables that have a new version, and takes note of more listeners to report drift
   * to.
   */
  void sawTables(Tables tables, List<EstimateListener> listeners) {
    reporter.add(listeners);
    for (NamedTable table : tables.byName().values()) {
      if (!table.version().equals(seen.get(table.oid()))) {
        seen.put(table.oid(), table.version(), BYTES_PER_TASK * (2L + table.stored().size()));
        WORKER.offer(
            BYTES_PER_TABLE,
            () ->
                table.stored().stream()
                    .filter(stored -> !stored.isSystems())
                    .map(TableState::of)
                    .forEach(this::compare));
      }
    }
  }

  private void compareError(double error) {
    errors().add(error).ifPresent(change -> reporter.report(Kind.ERROR, null, change));
    if (!errors().isHigh()) {
      reporter.ended(Kind.ERROR, null);
    }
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
    Map<Kind, String> changes = now.changesSince(before);
    for (Kind kind : Kind.values()) {
      String change = changes.get(kind);
      if (change == null) {
        reporter.ended(kind, name);
      } else {
        reporter.report(kind, name, change);
      }
    }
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
    database.changes().forgetPlans();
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
