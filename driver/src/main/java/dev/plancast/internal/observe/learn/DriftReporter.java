package dev.plancast.internal.observe.learn;

import dev.plancast.Drift;
import dev.plancast.Drift.Kind;
import dev.plancast.EstimateListener;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.observe.Listeners;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reports each kind of drift of each table when it begins, and knows until when it lasts. For one
 * thread.
 */
public final class DriftReporter {

  /** Weak, because each lives as long as its database and its version of a model. */
  private static final Set<DriftReporter> ALL =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final String database;
  private final BooleanSupplier trained;
  private final BooleanSupplier inUse;
  private final Map<Topic, Report> lasting = Collections.synchronizedMap(new LinkedHashMap<>());

  /** Weak, so that the listeners of a discarded data source can be collected. */
  private final Set<EstimateListener> listeners =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private DriftReporter(String database, BooleanSupplier trained, BooleanSupplier inUse) {
    this.database = database;
    this.trained = trained;
    this.inUse = inUse;
  }

  /**
   * Takes what tells whether the model is a trained one, and whether it is still the one in use.
   */
  static DriftReporter start(String database, BooleanSupplier trained, BooleanSupplier inUse) {
    DriftReporter reporter = new DriftReporter(database, trained, inUse);
    ALL.add(reporter);
    return reporter;
  }

  /** Returns the JVM's drift that hasn't ended, the oldest first. Any thread may call this. */
  public static List<Drift> current(boolean ofTrainedModelsOnly) {
    return Stream.of(ALL.toArray(new DriftReporter[0]))
        .filter(
            reporter ->
                !reporter.lasting.isEmpty()
                    && reporter.inUse.getAsBoolean()
                    && (!ofTrainedModelsOnly || reporter.trained.getAsBoolean()))
        .flatMap(reporter -> Stream.of(reporter.lasting.values().toArray(new Report[0])))
        .sorted(Comparator.comparing(Report::since))
        .map(Drift.class::cast)
        .toList();
  }

  /** Any thread may call this. */
  void add(List<EstimateListener> more) {
    listeners.addAll(more);
  }

  void ended(Kind kind, @Nullable TableName table) {
    Report report = lasting.remove(new Topic(kind, table));
    if (report != null) {
      Log.DRIVER.log(Level.INFO, "This has ended: " + report.message);
    }
  }

  void report(Kind kind, @Nullable TableName table, String change) {
    if (lasting.containsKey(new Topic(kind, table))) {
      return;
    }
    String message =
        MessageText.oneLine(
                "Drift in " + database + ": " + (table == null ? "" : table + " ") + change)
            + (trained.getAsBoolean() ? advice(kind) : "");
    // Without a trained model nothing has gone stale, and a new application's tables all grow.
    Log.DRIVER.log(
        trained.getAsBoolean() || kind == Kind.ERROR ? Level.WARNING : Level.INFO, message);
    Report drift =
        new Report(
            kind,
            database,
            Optional.ofNullable(table).map(TableName::toString),
            message,
            Instant.now());
    lasting.put(new Topic(kind, table), drift);
    new Listeners(List.copyOf(listeners), List.of()).onDrift(drift);
  }

  /** The driver can't tell a stale model from a machine that has too much to do. */
  private static String advice(Kind kind) {
    return kind == Kind.ERROR
        ? ". Unless the server or the application is overloaded, run plancast train again"
        : ". Run plancast train again";
  }

  private record Topic(Kind kind, @Nullable TableName table) {}

  private record Report(
      Kind kind, String database, Optional<String> table, String message, Instant since)
      implements Drift {

    @Override
    public String toString() {
      return message;
    }
  }
}
