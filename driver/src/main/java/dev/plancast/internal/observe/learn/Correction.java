package dev.plancast.internal.observe.learn;

import dev.plancast.Estimate;
import dev.plancast.internal.explain.PlanEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * A model's estimate as the statement's own runs correct it: first those with similar values, and
 * then those with the same ones. Other statements' runs are never used. Immutable.
 *
 * @param basis identifies the runs that the figures rest on: the values, or else the statement
 */
record Correction(PlanEstimate figures, long basis) {

  /**
   * A plan explains a time up to this many times its estimate. Beyond it, a run may have waited.
   */
  static final double EXPLAINED = 3;

  /** So many runs, one after another, must agree on a time that the plan doesn't explain. */
  private static final int AGREEING_RUNS = 2;

  private static final int AGREEING_RUNS_WITH_LOCKS = 3;
  private static final int AGREEING_OTHER_VALUES = 3;

  private static final int MOST_OTHER_VALUES = 12;

  /** It takes this many other values to lower a time below the model's own interval. */
  private static final int OTHER_VALUES_TO_LEAVE_INTERVAL = 6;

  /** The estimate so far counts as this many runs: with other values, and with the same ones. */
  private static final double WEIGHT_AGAINST_OTHER_VALUES = 1;

  private static final double WEIGHT_AGAINST_SAME_VALUES = 0.5;

  /** A model that was trained on the database is closer to the truth than one run is. */
  private static final double TRAINED_WEIGHT_AGAINST_SAME_VALUES = 2;

  /** Older runs may have met other data, and no longer lower an estimate. */
  static final long FRESH_NANOS = TimeUnit.MINUTES.toNanos(15);

  /**
   * Corrects an estimate from the runs that had ended by a reading of {@link System#nanoTime}, so
   * that one which is read late doesn't know its own outcome.
   */
  static Correction of(
      PlanEstimate model, PlanSummary plan, StatementKey key, StatementHistory history, long asOf) {
    List<ObservedRun> same = new ArrayList<>();
    List<ObservedRun> similar = new ArrayList<>();
    // Cheap values often run without a plan, and still show that the statement isn't always slow.
    List<ObservedRun> latestOthers = new ArrayList<>();
    for (ObservedRun run : history.newestFirst()) {
      PlanSummary then = run.plan();
      if (run.cancelled() || run.end() - asOf > 0) {
        continue;
      }
      if (run.hasValuesOf(key)) {
        // A run that wasn't planned may have come before the server turned to the generic plan.
        if (then == null ? !plan.generic() : then.isSameAs(plan)) {
          same.add(run);
        }
      } else if (then == null || then.isSimilarTo(plan)) {
        addNewValue(run, latestOthers, AGREEING_OTHER_VALUES);
        if (then != null) {
          addNewValue(run, similar, MOST_OTHER_VALUES);
        }
      }
    }
    if (same.isEmpty() && similar.isEmpty()) {
      return new Correction(model, key.statement());
    }
    double millis =
        similar.isEmpty()
            ? model.millis()
            : fromOtherValues(model, similar, latestOthers, history, asOf);
    return same.isEmpty()
        ? new Correction(
            scaled(model, rowsFromOtherValues(model, similar, history), millis), key.statement())
        : new Correction(fromSameValues(model, millis, same, history, asOf), key.values());
  }

  /** Tells whether a limit could refuse these figures and yet pass the model's own. */
  boolean raises() {
    PlanEstimate model = figures.fromModel();
    return figures.rows() > model.rows()
        || figures.millis() > model.millis()
        || figures.millisLow() > model.millisLow()
        || figures.millisHigh() > model.millisHigh();
  }

  PlanEstimate withoutRaise() {
    PlanEstimate model = figures.fromModel();
    return model.observed(
        Math.min(model.rows(), figures.rows()),
        Math.min(model.millis(), figures.millis()),
        Math.min(model.millisLow(), figures.millisLow()),
        Math.min(model.millisHigh(), figures.millisHigh()));
  }

  private static void addNewValue(ObservedRun run, List<ObservedRun> chosen, int most) {
    boolean isNew = chosen.size() < most;
    for (int i = 0; isNew && i < chosen.size(); i++) {
      isNew = !chosen.get(i).hasValuesOf(run.key());
    }
    if (isNew) {
      chosen.add(run);
    }
  }

  private static double fromOtherValues(
      PlanEstimate model,
      List<ObservedRun> runs,
      List<ObservedRun> latest,
      StatementHistory history,
      long asOf) {
    double[] ratios = new double[runs.size()];
    for (int i = 0; i < ratios.length; i++) {
      double expected = Objects.requireNonNull(runs.get(i).plan()).millis();
      ratios[i] = millisOf(runs.get(i), expected, history, asOf) / expected;
    }
    // A value's first run often reads cold pages, so somewhat slower runs don't raise the others.
    double typical = model.millis() * Math.min(1, lowerMedian(ratios));
    double millis = blend(model.millis(), WEIGHT_AGAINST_OTHER_VALUES, typical, runs.size());
    if (runs.size() < OTHER_VALUES_TO_LEAVE_INTERVAL) {
      millis = Math.max(millis, model.millisLow());
    }

    double fastest = fastest(latest, model.millis(), history, asOf);
    // Other rows' lock waits say nothing of these rows.
    boolean alwaysSlow =
        !history.takesLocks()
            && fastest > EXPLAINED * model.millis()
            && agree(latest, fastest, AGREEING_OTHER_VALUES);
    return alwaysSlow ? fastest : millis;
  }

  /** Stays among counts that the model gave or that were seen, and so within any LIMIT. */
  private static double rowsFromOtherValues(
      PlanEstimate model, List<ObservedRun> runs, StatementHistory history) {
    double[] ratios = new double[runs.size()];
    int counted = 0;
    double least = model.rows();
    double most = model.rows();
    for (ObservedRun run : runs) {
      if (run.allRows()) {
        ratios[counted++] = Math.max(1, run.rows()) / Objects.requireNonNull(run.plan()).rows();
        least = Math.min(least, Math.max(1, run.rows()));
        most = Math.max(most, run.rows());
      }
    }
    if (counted < AGREEING_OTHER_VALUES || history.takesLocks()) {
      return model.rows();
    }
    double typical = model.rows() * lowerMedian(Arrays.copyOf(ratios, counted));
    return typical == model.rows() ? typical : Math.rint(Math.max(least, Math.min(most, typical)));
  }

  private static double lowerMedian(double[] values) {
    Arrays.sort(values);
    return values[(values.length - 1) / 2];
  }

  private static PlanEstimate fromSameValues(
      PlanEstimate model,
      double expected,
      List<ObservedRun> runs,
      StatementHistory history,
      long asOf) {
    ObservedRun latest = runs.get(0);
    double rows =
        latest.allRows() && mayLower(latest, history, asOf)
            ? latest.rows()
            : Math.max(latest.rows(), model.rows());
    double fastest = fastest(runs, expected, history, asOf);
    int needed = history.takesLocks() ? AGREEING_RUNS_WITH_LOCKS : AGREEING_RUNS;
    if (fastest > EXPLAINED * expected && !agree(runs, fastest, needed)) {
      return scaled(model, rows, expected);
    }
    double weight =
        model.source() == Estimate.Source.MODEL
            ? TRAINED_WEIGHT_AGAINST_SAME_VALUES
            : WEIGHT_AGAINST_SAME_VALUES;
    boolean far = fastest > EXPLAINED * expected || fastest < expected / EXPLAINED;
    double millis = far ? fastest : blend(expected, weight, fastest, runs.size());
    return scaled(model, rows, millis);
  }

  /**
   * Locks, cold caches and load only ever add to a time, so the fastest run is the best measure.
   */
  private static double fastest(
      List<ObservedRun> runs, double expected, StatementHistory history, long asOf) {
    double finished = Double.POSITIVE_INFINITY;
    double unfinished = Double.POSITIVE_INFINITY;
    for (ObservedRun run : runs) {
      double millis = millisOf(run, expected, history, asOf);
      if (run.time().isFinished()) {
        finished = Math.min(finished, millis);
      } else {
        unfinished = Math.min(unfinished, millis);
      }
    }
    double fastest = Double.isFinite(finished) ? finished : unfinished;
    boolean mayAllHaveWaited =
        runs.stream().allMatch(run -> run.cause() == ObservedRun.Cause.UNKNOWN);
    return mayAllHaveWaited ? Math.min(fastest, expected) : fastest;
  }

  private static double millisOf(
      ObservedRun run, double expected, StatementHistory history, long asOf) {
    double millis = run.time().given(expected);
    return mayLower(run, history, asOf) ? millis : Math.max(millis, expected);
  }

  /** A purge or a queue's poll that found little to do says nothing of the next one. */
  private static boolean mayLower(ObservedRun run, StatementHistory history, long asOf) {
    return !history.takesLocks() && asOf - run.end() < FRESH_NANOS;
  }

  /** Tells whether enough runs were slow. All the runs that one lock held up count as one. */
  private static boolean agree(List<ObservedRun> runs, double fastest, int needed) {
    int separate = 1;
    for (int i = 1; i < runs.size(); i++) {
      separate += runs.get(i).overlaps(runs.get(i - 1)) ? 0 : 1;
    }
    return separate >= needed && fastest >= StatementHistory.SLOW_MILLIS;
  }

  /** Returns the weighted geometric mean of two times. */
  private static double blend(double one, double oneWeight, double other, double otherWeight) {
    return one * Math.pow(other / one, otherWeight / (oneWeight + otherWeight));
  }

  /** The interval keeps its width: runs that met a cold cache can agree and still be wrong. */
  private static PlanEstimate scaled(PlanEstimate model, double rows, double millis) {
    double factor = millis / model.millis();
    return model.observed(rows, millis, model.millisLow() * factor, model.millisHigh() * factor);
  }
}
