package dev.plancast.internal.work;

/** Settles what the samples can't tell, for one pass over a plan. For one thread. */
final class Guesses {

  private final boolean unlucky;
  private boolean made;

  private Guesses(boolean unlucky) {
    this.unlucky = unlucky;
  }

  static Guesses likely() {
    return new Guesses(false);
  }

  static Guesses unlucky() {
    return new Guesses(true);
  }

  /** Picks between the likely amount of work and the amount in the bad case. */
  double between(double likely, double bad) {
    made |= bad > likely;
    return unlucky ? Math.max(likely, bad) : likely;
  }

  /** Tells whether the bad case differs from the likely one. */
  boolean wereMade() {
    return made;
  }
}
