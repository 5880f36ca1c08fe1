package dev.plancast.internal.intercept;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.guard.GuardSource;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.model.Models;
import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.CostLogger;
import dev.plancast.internal.observe.Listeners;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.observe.SpanAttributes;
import dev.plancast.internal.observe.Tracing;
import dev.plancast.internal.observe.health.Health;
import dev.plancast.internal.observe.learn.Learning;
import dev.plancast.internal.observe.monitor.Monitor;
import dev.plancast.internal.observe.monitor.Monitoring;
import dev.plancast.internal.observe.record.Recorder;
import dev.plancast.internal.observe.record.TapObserver;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Plugins;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.tables.Tables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that options describe, made and checked before any connection opens. It holds its model until
 * it is closed, which harms no connection that was made with it. Immutable.
 */
public record Setup(
    RequestedOptions requested,
    Options options,
    Model model,
    GuardSource guards,
    Listeners listeners,
    double sample,
    double loggedMillis,
    @Nullable Callers callers,
    @Nullable Monitoring monitoring,
    boolean traces)
    implements AutoCloseable {

  public static Setup of(RequestedOptions requested) throws SQLException {
    Options options = Options.of(requested.options());

    List<EstimateListener> listeners =
        Plugins.load(options, Option.LISTENERS, EstimateListener.class);
    listeners.addAll(requested.listeners());
    Monitoring monitoring = Monitoring.of(options);
    AdmissionPolicy policy = requested.policy();
    List<AdmissionPolicy> policies =
        policy != null
            ? List.of(policy)
            : Plugins.load(options, Option.POLICY, AdmissionPolicy.class);
    Optional<Observer> recorder = Recorder.of(options);
    GuardSource guards = new GuardSource(options, policies);
    Model model = Models.SHARED.hold(options);

    if (monitoring != null) {
      Monitor.SHARED.addModel(options.get(Option.MODEL), model);
    }
    List<Observer> observers = new ArrayList<>();
    observers.add(Health.follow(guards, model));
    CostLogger.of(options).ifPresent(observers::add);
    boolean traces = Tracing.isOn(options);
    if (traces) {
      observers.add(new SpanAttributes());
    }

    recorder.ifPresent(observers::add);
    return new Setup(
        requested,
        options,
        model,
        guards,
        new Listeners(List.copyOf(listeners), List.copyOf(observers)),
        options.get(Option.SAMPLE),
        options.get(Option.LOG_MILLIS),
        options.get(Option.CALLER) ? Callers.of(options) : null,
        monitoring,
        traces);
  }

  @Override
  public void close() {
    model.release();
  }

  /** Returns the listeners and observers of one connection. */
  Listeners listenersFor(Session session, Borrower borrower, @Nullable Learning learning) {
    Listeners all =
        monitoring == null ? listeners : listeners.plus(monitoring.observerFor(borrower.repeats()));
    all = TapObserver.of(options, session).map(all::plus).orElse(all);
    return learning == null ? all : all.plus(learning);
  }

  /** Tells whether the log, the statement table or this thread's span needs an estimate. */
  boolean reportsEstimates() {
    return monitoring != null || loggedMillis < Thresholds.OFF || (traces && Tracing.isRecording());
  }

  /** Returns the application's frame on this thread's stack, if the options ask for it. */
  Optional<StackTraceElement> findCaller() {
    return callers == null ? Optional.empty() : callers.find();
  }

  Estimator estimatorFor(Session session, @Nullable Learning learning, Lock lock) {
    Corrector corrector = learning == null ? Corrector.NONE : learning.corrector();
    Consumer<Tables> onTables = learning == null ? tables -> {} : learning::sawTables;
    return new Estimator(
        session, model, corrector, onTables, options.get(Option.REMEMBER_SECONDS), lock);
  }

  @Nullable Learning learningFor(Database database) {
    if (!options.get(Option.LEARN)) {
      return null;
    }

    return new Learning(database, model, listeners.application());
  }
}
