package dev.plancast.training.evaluate;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** How plancast and PostgreSQL did on the same statements. Immutable. */
public final class Evaluation {

  /** One statement's truth and its two estimates. */
  public record Point(String name, double truth, double plancast, double postgres) {}

  /** One quantity over some of the statements. */
  public record Measure(String name, List<Point> points) {

    public QErrors plancast() {
      return errors(Point::plancast);
    }

    public QErrors postgres() {
      return errors(Point::postgres);
    }

    private QErrors errors(ToDoubleFunction<Point> estimate) {
      return QErrors.of(
          points.stream()
              .mapToDouble(point -> QError.of(estimate.applyAsDouble(point), point.truth()))
              .toArray());
    }
  }

  /**
   * What one limit would have done.
   *
   * @param rightly refused, and truly at or above the limit
   * @param wrongly refused, though truly below it
   * @param missed let through, though truly at or above it
   */
  public record Verdicts(int rightly, int wrongly, int missed) {}

  /** With fewer, a p90 is a single query. */
  public static final int FEWEST_TESTS = 20;

  private final List<Trial> trials;
  private final CostFit cost;

  /** Fits PostgreSQL's cost to the times of these very statements, which flatters it. */
  public Evaluation(List<Trial> trials) {
    this(trials, CostFit.fit(trials.stream().map(Trial::plan).toList()));
  }

  public Evaluation(List<Trial> trials, CostFit cost) {
    this.trials = List.copyOf(trials);
    this.cost = cost;
  }

  /** Returns the evaluation of some of the statements. */
  public Evaluation only(Predicate<Trial> included) {
    return new Evaluation(trials.stream().filter(included).toList(), cost);
  }

  public List<Trial> trials() {
    return trials;
  }

  /**
   * Returns how many statements say anything of the time's accuracy. Those that both take and are
   * estimated at under a millisecond count as exact.
   */
  public long measurable() {
    return trials.stream()
        .filter(trial -> Math.max(trial.millis(), trial.forecast().millis()) >= 1)
        .count();
  }

  public Measure rows() {
    return new Measure(
        "Rows",
        trials.stream()
            .filter(Trial::finished)
            .map(
                trial ->
                    new Point(
                        trial.name(),
                        trial.rows(),
                        trial.forecast().rows(),
                        trial.forecast().plannerRows()))
            .toList());
  }

  public Measure time() {
    return time("Time", trial -> true);
  }

  /** Returns rows, and time for serial and parallel plans apart, where there are any. */
  public List<Measure> measures() {
    return List.of(
            rows(),
            time("Time, serial plans", trial -> !trial.isParallel()),
            time("Time, parallel plans", Trial::isParallel))
        .stream()
        .filter(measure -> !measure.points().isEmpty())
        .toList();
  }

  /** Returns the share of true times inside their interval, of those of a millisecond or more. */
  public double coverage() {
    return trials.stream()
        .filter(trial -> trial.finished() && trial.millis() >= 1)
        .mapToDouble(
            trial ->
                trial.forecast().millisLow() <= trial.millis()
                        && trial.millis() <= trial.forecast().millisHigh()
                    ? 1
                    : 0)
        .average()
        .orElse(Double.NaN);
  }

  public Verdicts plancastVerdicts(double limitMillis) {
    return verdicts(limitMillis, trial -> trial.forecast().millis());
  }

  public Verdicts postgresVerdicts(double limitMillis) {
    return verdicts(limitMillis, trial -> cost.millis(trial.plan()));
  }

  /** Returns the trials that plancast got most wrong, in rows or in time. */
  public List<Trial> worst(int count) {
    return trials.stream()
        .sorted(Comparator.comparingDouble(Evaluation::error).reversed())
        .limit(count)
        .toList();
  }

  /** Returns the larger of a trial's two q-errors. A timeout counts only against a low estimate. */
  public static double error(Trial trial) {
    EstimateFigures forecast = trial.forecast();
    return trial.finished()
        ? Math.max(
            QError.of(forecast.rows(), trial.rows()), QError.of(forecast.millis(), trial.millis()))
        : QError.of(Math.min(forecast.millis(), trial.millis()), trial.millis());
  }

  private Measure time(String name, Predicate<Trial> included) {
    return new Measure(
        name,
        trials.stream()
            .filter(Trial::finished)
            .filter(included)
            .map(
                trial ->
                    new Point(
                        trial.name(),
                        trial.millis(),
                        trial.forecast().millis(),
                        cost.millis(trial.plan())))
            .toList());
  }

  private Verdicts verdicts(double limit, ToDoubleFunction<Trial> estimate) {
    int rightly = 0;
    int wrongly = 0;
    int missed = 0;
    for (Trial trial : trials) {
      boolean refused = estimate.applyAsDouble(trial) >= limit;
      if (trial.millis() >= limit) {
        rightly += refused ? 1 : 0;
        missed += refused ? 0 : 1;
      } else if (refused && trial.finished()) {
        wrongly++;
      }
    }
    return new Verdicts(rightly, wrongly, missed);
  }
}
