package dev.plancast.internal.observe.learn;

import dev.plancast.Drift;
import dev.plancast.Drift.Kind;
import dev.plancast.EstimateListener;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.observe.Listeners;
import java.lang.System.Logger.Level;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reports each kind of drift once for each table. For one thread. */
final class DriftReporter {

  private final String database;
  private final BooleanSupplier trained;
  private final Set<Topic> reported = new HashSet<>();

  /** Weak, so that the listeners of a discarded data source can be collected. */
  private final Set<EstimateListener> listeners =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  DriftReporter(String database, BooleanSupplier trained) {
    this.database = database;
    this.trained = trained;
  }

  /** Any thread may call this. */
  void add(List<EstimateListener> more) {
    listeners.addAll(more);
  }

  boolean isUnreported(Kind kind, TableName table) {
    return !reported.contains(new Topic(kind, table));
  }

  void report(Kind kind, @Nullable TableName table, String change) {
    if (!reported.add(new Topic(kind, table))) {
      return;
    }
    String message =
        MessageText.oneLine(
                "Drift in " + database + ": " + (table == null ? "" : table + " ") + change)
            + (trained.getAsBoolean() ? advice(kind) : "");
    // Without a trained model nothing has gone stale, and a new application's tables all grow.
    Log.DRIVER.log(
        trained.getAsBoolean() || kind == Kind.ERROR ? Level.WARNING : Level.INFO, message);
    Drift drift =
        new Report(kind, database, Optional.ofNullable(table).map(TableName::toString), message);
    new Listeners(List.copyOf(listeners), List.of()).onDrift(drift);
  }

  /** The driver can't tell a stale model from a machine that has too much to do. */
  private static String advice(Kind kind) {
    return kind == Kind.ERROR
        ? ". Unless the server or the application is overloaded, run plancast train again"
        : ". Run plancast train again";
  }

  private record Topic(Kind kind, @Nullable TableName table) {}

  private record Report(Kind kind, String database, Optional<String> table, String message)
      implements Drift {

    @Override
    public String toString() {
      return message;
    }
  }
}
