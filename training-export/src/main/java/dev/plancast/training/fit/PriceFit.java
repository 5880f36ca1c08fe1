package dev.plancast.training.fit;

import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.WorkKind;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.plan.Operation;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Fits the price of each kind of work to the labels' times, before the network sees them. The log
 * of a price is that of the price it starts from, plus a part for the server, one for the kind of
 * work and one for that kind in one operation. The last two are held near zero, so what few labels
 * show keeps its starting price at this server's speed.
 */
@SuppressWarnings("EnumOrdinal") // No position outlasts the fit.
final class PriceFit {
  private static final int STEPS = 400;
  private static final double RATE = 0.08;

  /**
   * To move a price by a factor of e costs as much as an error of that factor in so many labels.
   */
  private static final double PRIOR_LABELS = 1.5;

  /** Below this error in the log, the loss is quadratic. Above it no one label outweighs others. */
  private static final double KNEE = 0.2;

  private static final double CLEARLY_BETTER = 0.9;

  private static final Operation[] OPERATIONS = Operation.values();
  private static final int KINDS = WorkKind.values().length;

  /**
   * The parts' positions: each operation's kinds, then the kinds, parallel work, and the server.
   */
  private static final int BY_KIND = OPERATIONS.length * KINDS;

  private static final int PARALLEL = BY_KIND + KINDS;
  private static final int SERVER = PARALLEL + 1;

  /**
   * A label's work.
   *
   * @param cells for each amount, twice the position of its price, plus one if it is parallel
   */
  private record Timed(
      int[] cells, double[] amounts, double logMillis, boolean stopped, double weight) {}

  private final Prices start;
  private final List<Timed> labels;
  private final double[] parts = new double[SERVER + 1];

  private PriceFit(Prices start, List<TrainingExample> lessons) {
    this.start = start;
    this.labels = lessons.stream().map(lesson -> timed(lesson.times().get(0))).toList();
  }

  static Prices of(Prices start, List<TrainingExample> lessons) {
    PriceFit fit = new PriceFit(start, lessons);
    fit.descend();
    return fit.prices();
  }

  /** Keeps the prices that a network was tuned to, unless new ones do clearly better. */
  static Prices better(Prices earlier, Prices fitted, List<TrainingExample> heldOut) {
    double before = new PriceFit(earlier, heldOut).prices().spread();
    return new PriceFit(fitted, heldOut).prices().spread() < CLEARLY_BETTER * before
        ? fitted
        : earlier;
  }

  private static Timed timed(TrainingExample.Time time) {
    Map<Integer, Double> amounts = new TreeMap<>();
    for (TrainingExample.Node node : time.nodes()) {
      for (int kind = 0; kind < KINDS; kind++) {
        if (node.amounts()[kind] > 0) {
          int cell =
              2 * (node.work().operation().ordinal() * KINDS + kind)
                  + (node.work().parallel() ? 1 : 0);
          amounts.merge(cell, (double) node.amounts()[kind], Double::sum);
        }
      }
    }
    return new Timed(
        amounts.keySet().stream().mapToInt(cell -> cell).toArray(),
        amounts.values().stream().mapToDouble(amount -> amount).toArray(),
        Math.log(time.millis() + Calibration.NOISE_MILLIS),
        time.stopped(),
        time.weight());
  }

  /** Adam's steps on all labels at once, at a rate that falls to zero. */
  private void descend() {
    // Starting at the server's speed keeps that from being spread over the other parts.
    double[] unfitted = factors();
    double[] errors =
        labels.stream()
            .filter(label -> label.logMillis > 0 && !label.stopped)
            .mapToDouble(label -> error(label, millis(label, unfitted)))
            .sorted()
            .toArray();
    parts[SERVER] = errors.length == 0 ? 0 : -errors[errors.length / 2];
    double[] mean = new double[parts.length];
    double[] square = new double[parts.length];
    for (int step = 0; step < STEPS; step++) {
      double[] slope = slope();
      double rate = RATE * (1 - (double) step / STEPS);
      for (int i = 0; i < parts.length; i++) {
        mean[i] += (slope[i] - mean[i]) / Math.min(step + 1, 10);
        square[i] += (slope[i] * slope[i] - square[i]) / Math.min(step + 1, 100);
        parts[i] -= square[i] == 0 ? 0 : rate * mean[i] / Math.sqrt(square[i]);
      }
    }
  }

  private double[] slope() {
    double[] factors = factors();
    double[] byCell = new double[factors.length];
    for (Timed label : labels) {
      double millis = millis(label, factors);
      double error = error(label, millis);
      double pull = label.weight * error / Math.sqrt(error * error + KNEE * KNEE) / millis;
      for (int i = 0; i < label.cells.length; i++) {
        byCell[label.cells[i]] += pull * label.amounts[i];
      }
    }
    double[] slope = new double[parts.length];
    Arrays.setAll(slope, i -> i == SERVER ? 0 : 2 * PRIOR_LABELS * parts[i]);
    for (int cell = 0; cell < byCell.length; cell++) {
      double pull = byCell[cell] * factors[cell];
      slope[cell / 2] += pull;
      slope[BY_KIND + cell / 2 % KINDS] += pull;
      slope[PARALLEL] += cell % 2 * pull;
      slope[SERVER] += pull;
    }
    return slope;
  }

  private double[] factors() {
    double[] factors = new double[2 * BY_KIND];
    for (int price = 0; price < BY_KIND; price++) {
      int kind = price % KINDS;
      factors[2 * price] =
          start.factor(OPERATIONS[price / KINDS], kind)
              * Math.exp(parts[SERVER] + parts[BY_KIND + kind] + parts[price]);
      factors[2 * price + 1] = factors[2 * price] * parallel();
    }
    return factors;
  }

  private double parallel() {
    return start.parallel() * Math.exp(parts[PARALLEL]);
  }

  private static double millis(Timed label, double[] factors) {
    double millis = Calibration.NOISE_MILLIS;
    for (int i = 0; i < label.cells.length; i++) {
      millis += label.amounts[i] * factors[label.cells[i]];
    }
    return millis;
  }

  /** A query that was stopped only says that it takes at least so long. */
  private static double error(Timed label, double millis) {
    double error = Math.log(millis) - label.logMillis;
    return label.stopped ? Math.min(0, error) : error;
  }

  private Prices prices() {
    double[] factors = factors();
    double[] longest = new double[OPERATIONS.length];
    double errors = 0;
    double weights = 0;
    for (Timed label : labels) {
      double millis = millis(label, factors);
      double[] own = new double[OPERATIONS.length];
      for (int i = 0; i < label.cells.length; i++) {
        own[label.cells[i] / 2 / KINDS] += label.amounts[i] * factors[label.cells[i]];
      }
      // A node took no longer than its whole query did.
      Arrays.setAll(
          longest, i -> Math.max(longest[i], Math.min(own[i], Math.exp(label.logMillis))));
      errors += label.weight * Math.abs(error(label, millis));
      weights += label.weight;
    }
    Map<Operation, Prices.OfOperation> operations = new EnumMap<>(Operation.class);
    for (Operation operation : OPERATIONS) {
      int first = operation.ordinal() * KINDS;
      List<Double> own =
          IntStream.range(first, first + KINDS).mapToObj(price -> factors[2 * price]).toList();
      operations.put(operation, new Prices.OfOperation(own, longest[operation.ordinal()]));
    }
    return new Prices(operations, parallel(), Math.max(KNEE, errors / weights));
  }
}
