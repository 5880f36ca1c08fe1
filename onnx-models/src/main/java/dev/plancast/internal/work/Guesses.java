package dev.plancast.internal.work;

/**
 * Chooses the likely case or the bad one, wherever samples can't tell. For one pass over a plan.
 */
public final class Guesses {

  private final boolean badCase;
  private boolean made;

  private Guesses(boolean badCase) {
    this.badCase = badCase;
  }

  public static Guesses likely() {
    return new Guesses(false);
  }

  public static Guesses badCase() {
    return new Guesses(true);
  }

  /** Picks between the likely amount of work and the amount in the bad case. */
  public double between(double likely, double bad) {
    made |= bad > likely;
    return badCase ? Math.max(likely, bad) : likely;
  }

  /** Tells whether the bad case differs from the likely one. */
  public boolean wereMade() {
    return made;
  }
}
