package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Figures;
import java.util.ArrayList;
import java.util.List;

/**
 * How a statement ran with its latest distinct values. Those speak for other values as far as the
 * model and the planner find them alike, so a cheap one says nothing of an expensive one.
 * Immutable.
 */
final class History {

  static final History NONE = new History(List.of());

  private static final int KEPT = 24;
  static final int BYTES = 150 + 72 * KEPT;

  /** How far apart the logs of two estimates are where their likeness has fallen to 0.6. */
  private static final double REACH = 1;

  private static final double FADE = 0.93;

  /** With this much weight, like values may lower a time beyond the model's own interval. */
  private static final double MANY = 5;

  /** Rows vary so much with the values that it takes this much weight to correct them at all. */
  private static final double SEVERAL = 3;

  /** The variances that a statement's errors are taken to have until its runs show otherwise. */
  private static final double TIME_VARIANCE = 0.06;

  private static final double ROWS_VARIANCE = 0.5;
  private static final double LEAST_DEVIATION = 0.2;

  /** The newest comes first. */
  private final List<Entry> entries;

  private History(List<Entry> entries) {
    this.entries = entries;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  int size() {
    return entries.size();
  }

  History plus(Subject subject, double millis, Repeats repeats) {
    List<Entry> next = new ArrayList<>(entries.size() + 1);
    next.add(
        new Entry(
            subject.values(),
            Place.of(subject.raw()),
            Math.log(millis),
            repeats.size() > 1,
            repeats.counted() ? Math.log(Math.max(1, repeats.rows())) : Double.NaN));
    entries.stream().filter(e -> e.values != subject.values()).limit(KEPT - 1).forEach(next::add);
    return new History(next);
  }

  /** Returns the log of the factor by which the statement's times exceed the model's. */
  double typicalError() {
    return Speed.median(entries.stream().mapToDouble(Entry::timeError).toArray());
  }

  /** Corrects a guess. Without much evidence, its time goes no lower than the floor. */
  Guess refine(Subject subject, Guess guess, double floor) {
    if (entries.isEmpty()) {
      return guess;
    }
    Place here = Place.of(subject.raw());
    return withRows(here, withTime(here, guess, floor));
  }

  private Guess withTime(Place here, Guess guess, double floor) {
    double assumed = Math.log(guess.millis()) - here.millis;
    int outlier = outlier(assumed);
    Votes votes = new Votes();
    double recency = 1;
    for (int i = 0; i < entries.size(); i++, recency *= FADE) {
      Entry entry = entries.get(i);
      double distance =
          square(entry.place.millis - here.millis) + square(entry.place.cost - here.cost);
      votes.add(entry.timeError() - assumed, i == outlier ? 0 : recency * likeness(distance));
    }
    double millis = guess.millis() * Math.exp(votes.shift(TIME_VARIANCE));
    millis = votes.weight() >= MANY ? millis : Math.max(millis, floor);
    double below = Math.log(guess.millis() / guess.low());
    double above = Math.log(guess.high() / guess.millis());
    return guess.withTime(millis, millis / margin(votes, below), millis * margin(votes, above));
  }

  /** Returns the index of a lone run that was far slower than the guess and all others, or -1. */
  private int outlier(double assumed) {
    int slowest = -1;
    double highest = assumed;
    double second = assumed;
    for (int i = 0; i < entries.size(); i++) {
      double error = entries.get(i).timeError();
      second = Math.max(second, Math.min(highest, error));
      slowest = error > highest ? i : slowest;
      highest = Math.max(highest, error);
    }
    boolean far = highest - second > Math.log(Knowledge.SURPRISE);
    return far && !entries.get(slowest).confirmed ? slowest : -1;
  }

  /** Stays among counts that the model gave or that were seen, and so within any hard bound. */
  private Guess withRows(Place here, Guess guess) {
    Votes votes = new Votes();
    double least = here.rows;
    double most = here.rows;
    for (Entry entry : entries) {
      if (!Double.isNaN(entry.rows)) {
        votes.add(entry.rows - entry.place.rows, likeness(square(entry.place.rows - here.rows)));
        least = Math.min(least, entry.rows);
        most = Math.max(most, entry.rows);
      }
    }
    double rows = Math.max(least, Math.min(most, here.rows + votes.shift(ROWS_VARIANCE)));
    return votes.weight() < SEVERAL || rows == here.rows
        ? guess
        : guess.withRows(Math.rint(Math.exp(rows)));
  }

  private static double margin(Votes votes, double logOfEarlier) {
    double variance = votes.variance(square(logOfEarlier / Guess.NINE_IN_TEN));
    return Math.exp(Guess.NINE_IN_TEN * Math.max(LEAST_DEVIATION, Math.sqrt(variance)));
  }

  private static double likeness(double squaredDistance) {
    return Math.exp(-squaredDistance / (2 * REACH * REACH));
  }

  private static double square(double x) {
    return x * x;
  }

  /** The logs of what the model and the planner said. */
  private record Place(double millis, double cost, double rows) {

    static Place of(Figures raw) {
      return new Place(
          Math.log(raw.millis()), Math.log1p(raw.plannerCost()), Math.log(Math.max(1, raw.rows())));
    }
  }

  /** The logs of what was observed, with NaN for rows that weren't counted. */
  private record Entry(long values, Place place, double millis, boolean confirmed, double rows) {

    double timeError() {
      return millis - place.millis;
    }
  }
}
