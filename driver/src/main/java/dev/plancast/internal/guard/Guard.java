package dev.plancast.internal.guard;

import dev.plancast.AdmissionPolicy;
import dev.plancast.Estimate;
import dev.plancast.Execution;
import dev.plancast.QueryRejectedException;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.EstimateRequirements;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.guard.budget.BudgetSettings;
import dev.plancast.internal.guard.budget.Charge;
import dev.plancast.internal.guard.budget.OverBudget;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.option.IntervalEnd;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.OnFailure;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.StatementRule;
import dev.plancast.internal.option.TagLimits;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.LockWait;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.statement.Request;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLState;

/** Decides whether a statement may run. Immutable. */
public final class Guard {

  private final Thresholds thresholds;
  private final TagLimits tagLimits;
  private final IntervalEnd bound;
  private final boolean rejectsFailures;
  private final boolean dryRun;
  private final boolean tightenOnly;
  private final double loggedMillis;
  private final HeavyQueue queue;
  private final List<AdmissionPolicy> policies;
  private final BudgetSettings budgets;
  private final boolean terse;
  private final boolean trial;

  /** What the options file says of the one statement that this guard is for, if it is. */
  private final StatementRule rule;

  private final Map<String, Guard> byFingerprint = new HashMap<>();

  /** What most requests need: those under the options' own limits, and with no budget. */
  private final Map<EstimateRequirements.Reading, EstimateRequirements> usualNeeds =
      new EnumMap<>(EstimateRequirements.Reading.class);

  Guard(
      Options options,
      BudgetSettings budgets,
      List<AdmissionPolicy> policies,
      Map<String, StatementRule> rules) {
    this(options, budgets, policies, StatementRule.NONE);
    rules.forEach((fingerprint, own) -> byFingerprint.put(fingerprint, forRule(options, own)));
  }

  private Guard(
      Options options, BudgetSettings budgets, List<AdmissionPolicy> policies, StatementRule rule) {
    this.rule = rule;
    this.trial = options.get(Option.TRIAL);
    this.budgets = budgets;
    this.terse = options.get(Option.TERSE_MESSAGES);
    this.thresholds = options.thresholds();
    this.tagLimits = options.get(Option.TAG_LIMITS);
    this.bound = options.get(Option.BOUND);
    this.rejectsFailures = options.get(Option.ON_FAILURE) == OnFailure.REJECT;
    this.dryRun = options.get(Option.DRY_RUN);
    this.tightenOnly = options.get(Option.TIGHTEN_ONLY);
    this.queue = new HeavyQueue(options);
    this.loggedMillis = options.get(Option.LOG_MILLIS);
    this.policies = List.copyOf(policies);
    for (EstimateRequirements.Reading reading : EstimateRequirements.Reading.values()) {
      usualNeeds.put(reading, workOutNeed(thresholds, Charge.NONE, reading));
    }
  }

  private Guard forRule(Options options, StatementRule own) {
    if (own.decision() != StatementRule.Decision.ALLOW) {
      return new Guard(options, budgets, policies, own);
    }
    Thresholds off =
        Thresholds.of(limit -> limit.action() == Limit.Action.WARN ? Double.NaN : Thresholds.OFF);
    return new Guard(
        options.with(Option.ON_FAILURE, OnFailure.ALLOW).with(Option.HEAVY_MILLIS, Thresholds.OFF),
        budgets,
        policies,
        new StatementRule(own.decision(), own.limits().over(off)));
  }

  /** Returns the guard of a request, which is another one if the options file has a rule for it. */
  public Guard of(Request request) {
    return byFingerprint.isEmpty()
        ? this
        : byFingerprint.getOrDefault(SqlFingerprint.of(request).id(), this);
  }

  public BudgetSettings budgets() {
    return budgets;
  }

  public boolean isDryRun() {
    return dryRun;
  }

  /**
   * Makes the exception for a refusal. It alone has the server's message, which may hold values.
   */
  public QueryRejectedException exception(
      Request request, Ruling ruling, Optional<Estimate> estimate) {
    String fingerprint = SqlFingerprint.of(request).id();
    Throwable cause = ruling.cause();
    String reason = terse ? "" : ": " + ruling.reason();
    String detail =
        terse || cause == null || !ruling.state().equals(Ruling.UNESTIMATED)
            ? ""
            : " Cause: " + cause.getMessage();
    return new QueryRejectedException(
        "plancast refused this statement"
            + reason
            + ". Its fingerprint is "
            + fingerprint
            + "."
            + detail,
        ruling.state(),
        estimate.orElse(null),
        cause,
        ruling.retryAfter(),
        fingerprint);
  }

  public HeavyQueue queue() {
    return queue;
  }

  /**
   * Returns the limits in force. Client info overrides the options, a block of code overrides both,
   * a statement's tags override all three, and its rule in the options file has the last word.
   */
  public Thresholds limits(Thresholds clientInfo, Thresholds block, Map<String, String> tags)
      throws SQLException {
    return rule.limits().over(requested(clientInfo, block, tags));
  }

  private Thresholds requested(Thresholds clientInfo, Thresholds block, Map<String, String> tags)
      throws SQLException {
    Thresholds limits = block.over(override(clientInfo, thresholds));
    try {
      return tags.isEmpty() ? limits : override(tagLimits.apply(tags, limits), limits);
    } catch (IllegalArgumentException e) {
      if (dryRun) {
        Log.fault("A statement has a bad plancast tag, which only the dry run lets pass", e);
        return limits;
      }
      throw new SQLDataException(
          "The statement has a bad tag: " + e.getMessage(),
          PSQLState.INVALID_PARAMETER_VALUE.getState());
    }
  }

  /** Tells whether the estimate must be known before the statement runs. */
  private boolean needsEstimate(Thresholds limits) {
    return limits.any(Limit.Action.WARN)
        || limits.any(Limit.Action.REJECT)
        || rejectsFailures
        || queue.isOn()
        || !policies.isEmpty();
  }

  /**
   * Returns what must be known of a request before it runs.
   *
   * @param reading what its listeners read
   */
  @SuppressWarnings("ReferenceEquality") // It only saves working out an equal need.
  public EstimateRequirements need(
      Thresholds limits, Charge charge, EstimateRequirements.Reading reading) {
    EstimateRequirements usual =
        limits == thresholds && !charge.applies() ? usualNeeds.get(reading) : null;
    return usual != null ? usual : workOutNeed(limits, charge, reading);
  }

  private EstimateRequirements workOutNeed(
      Thresholds limits, Charge charge, EstimateRequirements.Reading reading) {
    boolean refusable =
        limits.any(Limit.Action.REJECT)
            || queue.isOn()
            || charge.needsEstimate()
            || !policies.isEmpty();
    return new EstimateRequirements(
        needsEstimate(limits) || charge.needsEstimate(),
        refusable,
        policies.isEmpty() && !charge.needsOwnEstimate()
            ? reading
            : EstimateRequirements.Reading.JUDGED_BY_OWN_VALUES,
        Math.min(Math.min(loggedMillis, charge.smallestMillis()), lowestMillis(limits)),
        Math.min(charge.smallestRows(), limits.lowest(Limit.Figure.ROWS)));
  }

  /** Returns the least estimated time at which a statement is warned of, queued or refused. */
  private double lowestMillis(Thresholds limits) {
    return Math.min(limits.lowest(Limit.Figure.MILLIS), queue.heavyMillis());
  }

  /** Compares an estimate with the limits. */
  public Ruling judge(Forecast forecast, Thresholds limits) {
    if (rule.decision() == StatementRule.Decision.REFUSE) {
      return refuseByRule();
    } else if (forecast.isSkipped()) {
      return Ruling.ALLOWED;
    }
    Estimate estimate = needsEstimate(limits) ? forecast.estimate().orElse(null) : null;
    Ruling ruling = Ruling.ALLOWED;
    String warning = reasonMet(estimate, limits, Limit.Action.WARN);
    if (warning != null) {
      ruling = new Ruling(Verdict.WARNED, warning, "", null, "plancast: " + warning + ".");
    }
    String excess = reasonMet(estimate, limits, Limit.Action.REJECT);
    if (excess != null) {
      return refuse(ruling, excess, Ruling.OVER_LIMIT, null);
    }
    NotEstimableException obstacle = forecast.obstacle().orElse(null);
    return obstacle == null
        ? ruling
        : fail(
            ruling, "it can't be estimated, because " + obstacle.getMessage(), obstacle.getCause());
  }

  /** Returns the time after which a statement is cancelled. A dry run cancels nothing. */
  public double cancelMillis(Thresholds limits) {
    return dryRun ? Thresholds.OFF : limits.cancelMillis();
  }

  /**
   * Returns the time at which a trial is stopped. {@link #judge} leaves that limit to its caller.
   */
  public double trialMillis(Thresholds limits) {
    return trial ? limits.rejectMillis() : Thresholds.OFF;
  }

  /** Refuses a statement whose whole interval meets the limit of a trial. */
  public Ruling refuseInterval(Ruling earlier, Estimate estimate, double trialMillis) {
    return refuse(
        earlier,
        Reasons.met(Limit.REJECT_MILLIS, trialMillis, IntervalEnd.LOW, estimate),
        Ruling.OVER_LIMIT,
        null);
  }

  /** Refuses values that were cancelled or stopped after this time when they last ran. */
  public Ruling refuseStopped(
      Ruling earlier, double millis, Thresholds limits, Optional<Estimate> estimate) {
    Limit met = millis >= limits.cancelMillis() ? Limit.CANCEL_MILLIS : Limit.REJECT_MILLIS;
    String how = millis >= trialMillis(limits) ? "tried, and stopped" : "cancelled";
    return refuse(
        earlier,
        Reasons.stoppedEarlier(how, millis, met, limits.get(met), estimate),
        Ruling.OVER_LIMIT,
        null);
  }

  /** Returns the verdict on a trial that has been cancelled and undone. */
  public static Ruling stopped(CancelledException cancel, Optional<Estimate> estimate) {
    String reason =
        Reasons.stopped(cancel.limitMillis(), cancel.lockWait() == LockWait.YES, estimate);
    return new Ruling(Verdict.REJECTED, reason, Ruling.OVER_LIMIT, cancel, "");
  }

  /** Lets the application's policy object to what would otherwise run. */
  public Ruling consult(Execution execution, Ruling ruling) {
    if (policies.isEmpty() || ruling.isRefusal()) {
      return ruling;
    }
    try {
      for (AdmissionPolicy policy : policies) {
        Optional<String> objection = Callbacks.call(() -> policy.objection(execution));
        if (objection.isPresent()) {
          String figures =
              execution
                  .estimate()
                  .map(
                      e ->
                          "; "
                              + Reasons.predicted(e)
                              + Reasons.uncorrected(e)
                              + Reasons.costliest(e))
                  .orElse("");
          return refuse(ruling, objection.get() + figures, Ruling.OVER_LIMIT, null);
        }
      }
      return ruling;
    } catch (RuntimeException | LinkageError | AssertionError e) {
      Log.fault("An admission policy threw", e);
      return fail(ruling, "the admission policy threw", e);
    }
  }

  /**
   * Refuses a statement by its rule, or because its key is known to have no time left. A dry run
   * plans it all the same, since it will run.
   */
  public @Nullable Ruling judgeUnplanned(Charge charge) {
    if (dryRun) {
      return null;
    } else if (rule.decision() == StatementRule.Decision.REFUSE) {
      return refuseByRule();
    }
    OverBudget refusal = charge.knownRefusal();
    return refusal == null ? null : refuse(Ruling.ALLOWED, refusal);
  }

  private Ruling refuseByRule() {
    return refuse(
        Ruling.ALLOWED, Option.OPTIONS_FILE.key() + " says to refuse it", Ruling.OVER_LIMIT, null);
  }

  /** Charges its budgets for a statement that is about to run, or refuses it and charges none. */
  public Ruling charge(Charge charge, Forecast forecast, Ruling ruling) {
    if (ruling.isRefusal()) {
      return ruling;
    }
    Estimate estimate = null;
    if (charge.needsEstimate()) {
      estimate =
          (charge.needsOwnEstimate() ? forecast.estimate() : forecast.approximate()).orElse(null);
    }
    OverBudget refusal =
        estimate == null ? charge.pay(0, 0) : charge.pay(estimate.millis(), estimate.rows());
    return refusal == null ? ruling : refuse(ruling, refusal);
  }

  private Ruling refuse(Ruling earlier, OverBudget refusal) {
    Verdict verdict = dryRun ? Verdict.WOULD_REJECT : Verdict.REJECTED;
    return new Ruling(
        verdict, refusal.reason(), refusal.state(), null, earlier.warning(), refusal.retryAfter());
  }

  private Thresholds override(Thresholds requested, Thresholds inherited) {
    return tightenOnly ? requested.atMost(inherited) : requested.over(inherited);
  }

  private @Nullable String reasonMet(
      @Nullable Estimate estimate, Thresholds limits, Limit.Action action) {
    for (Limit limit : Limit.ALL) {
      double value = trial && limit == Limit.REJECT_MILLIS ? Thresholds.OFF : limits.get(limit);
      if (estimate != null
          && limit.action() == action
          && limit.figure().of(estimate, bound) >= value) {
        return Reasons.met(limit, value, bound, estimate);
      }
    }
    return null;
  }

  private Ruling fail(Ruling ruling, String reason, @Nullable Throwable cause) {
    return rejectsFailures
        ? refuse(ruling, reason + ", and plancast.onFailure=reject", Ruling.UNESTIMATED, cause)
        : ruling.with(Verdict.UNESTIMATED, reason);
  }

  private Ruling refuse(Ruling earlier, String reason, String state, @Nullable Throwable cause) {
    Verdict verdict = dryRun ? Verdict.WOULD_REJECT : Verdict.REJECTED;
    return new Ruling(verdict, reason, state, cause, earlier.warning());
  }
}
