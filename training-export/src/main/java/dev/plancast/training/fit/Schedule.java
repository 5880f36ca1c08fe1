package dev.plancast.training.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * How long gradient descent goes on, and at what rate. It runs in rounds, each of which ends with a
 * check on held-out plans. For one fit.
 */
public abstract sealed class Schedule {

  public static final int BATCH = 64;

  private static final float RATE = 3e-3f;

  private final List<Double> curve = new ArrayList<>();

  /** Returns a schedule whose time is known beforehand, for training within a budget. */
  public static Schedule bounded(int examples) {
    return new Bounded(examples);
  }

  /** Returns a schedule that goes on until the held-out error stops falling. */
  public static Schedule untilConverged(int examples) {
    return new UntilConverged(examples);
  }

  public abstract int stepsPerRound();

  public abstract float rate(int step);

  public abstract boolean isOver();

  /**
   * Spreads what is left of the schedule over no more steps than there is time for, and tells
   * whether that shortens it.
   */
  boolean limit(int stepsDone, double affordable) {
    return false;
  }

  /** Returns the share of the fit that is done, as far as that is known. */
  abstract double done();

  /** Takes the held-out error before the first round or after one, and tells if it is the least. */
  public boolean check(double error) {
    boolean least = curve.isEmpty() || error < leastError();
    curve.add(error);
    return least;
  }

  public final List<Double> curve() {
    return List.copyOf(curve);
  }

  final double leastError() {
    return Collections.min(curve);
  }

  final int rounds() {
    return curve.size() - 1;
  }

  /** A short warm-up, and then a cosine decay over a fixed number of steps. */
  private static final class Bounded extends Schedule {

    private static final int EPOCHS = 30;
    private static final int FEWEST_STEPS = 300;
    private static final int MOST_STEPS = 3000;
    private static final int ROUNDS = 30;

    /** Fitting stops after so many rounds in a row that are no better than the best. */
    private static final int PATIENCE = 12;

    private final int planned;
    private int stepsPerRound;

    /** The step and the round from which {@link #stepsPerRound} has held. */
    private int sinceStep;

    private int sinceRound;

    Bounded(int examples) {
      planned = Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, EPOCHS * examples / BATCH)) / ROUNDS;
      stepsPerRound = planned;
    }

    @Override
    boolean limit(int stepsDone, double affordable) {
      sinceStep = stepsDone;
      sinceRound = rounds();
      double each = affordable / Math.max(1, ROUNDS - rounds());
      stepsPerRound = (int) Math.max(1, Math.min(planned, each));
      return stepsPerRound < planned && !isOver();
    }

    @Override
    public int stepsPerRound() {
      return stepsPerRound;
    }

    @Override
    public float rate(int step) {
      double done =
          Math.min(1, (sinceRound + (double) (step - sinceStep) / stepsPerRound) / ROUNDS);
      double warmUp = Math.min(1, 0.1 + ROUNDS * done);
      return (float) (RATE * warmUp * (0.51 + 0.49 * Math.cos(Math.PI * done)));
    }

    @Override
    public boolean isOver() {
      return rounds() >= ROUNDS || rounds() - curve().indexOf(leastError()) >= PATIENCE;
    }

    @Override
    double done() {
      return (double) rounds() / ROUNDS;
    }
  }

  /** A round is an epoch. The rate is cut whenever the error has stalled, until that fails too. */
  private static final class UntilConverged extends Schedule {

    private static final int FEWEST_STEPS_PER_ROUND = 40;

    /** A round has stalled unless it takes the least error below this share of what it was. */
    private static final double PROGRESS = 0.99;

    private static final int STALLED_ROUNDS = 4;
    private static final int CUTS = 3;
    private static final double CUT = 0.3;

    private final int stepsPerRound;
    private int stalled;
    private int cuts;

    UntilConverged(int examples) {
      stepsPerRound = Math.max(FEWEST_STEPS_PER_ROUND, examples / BATCH);
    }

    @Override
    public boolean check(double error) {
      stalled = rounds() < 0 || error < PROGRESS * leastError() ? 0 : stalled + 1;
      if (stalled == STALLED_ROUNDS) {
        stalled = 0;
        cuts++;
      }
      return super.check(error);
    }

    @Override
    public int stepsPerRound() {
      return stepsPerRound;
    }

    @Override
    public float rate(int step) {
      double warmUp = Math.min(1, (step + 1.0) / FEWEST_STEPS_PER_ROUND);
      return (float) (RATE * warmUp * Math.pow(CUT, cuts));
    }

    @Override
    public boolean isOver() {
      return cuts >= CUTS;
    }

    @Override
    double done() {
      return (double) cuts / CUTS;
    }
  }
}
