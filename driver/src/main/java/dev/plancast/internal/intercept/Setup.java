package dev.plancast.internal.intercept;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.limit.Thresholds;
import dev.plancast.internal.log.Log;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.model.Models;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Plugins;
import dev.plancast.internal.report.Audience;
import dev.plancast.internal.report.CostLogger;
import dev.plancast.internal.session.Session;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.List;

/** All that options describe, made and checked before any connection opens. Immutable. */
public record Setup(
    Wishes wishes,
    Options options,
    Model model,
    Guard guard,
    Audience audience,
    double sample,
    boolean findsCallers) {

  public static Setup of(Wishes wishes) throws SQLException {
    Options options = Options.of(wishes.options());
    if (!options.get(Option.RECORD).equals("off")) {
      throw Options.invalid(Option.RECORD.key() + " isn't built yet: leave it off");
    }
    if (options.get(Option.LEARN) && options.given().containsKey(Option.LEARN.key())) {
      Log.DRIVER.log(Level.WARNING, Option.LEARN.key() + " isn't built yet, and has no effect");
    }
    List<EstimateListener> listeners =
        Plugins.load(options, Option.LISTENERS, EstimateListener.class);
    listeners.addAll(wishes.listeners());
    double logMillis = options.get(Option.LOG_MILLIS);
    if (logMillis < Thresholds.OFF || options.get(Option.DRY_RUN)) {
      listeners.add(new CostLogger(logMillis, options.get(Option.LOG_VALUES)));
    }
    AdmissionPolicy policy = wishes.policy();
    List<AdmissionPolicy> policies =
        policy != null
            ? List.of(policy)
            : Plugins.load(options, Option.POLICY, AdmissionPolicy.class);
    return new Setup(
        wishes,
        options,
        Models.of(options),
        new Guard(options, policies),
        new Audience(List.copyOf(listeners), List.of()),
        options.get(Option.SAMPLE),
        options.get(Option.CALLER));
  }

  Estimator estimatorFor(Session session) {
    return new Estimator(session, model, Corrector.NONE, options.get(Option.REMEMBER_SECONDS));
  }
}
