package dev.plancast.internal.work;

/**
 * Chooses the likely case or the bad one, wherever samples can't tell. For one pass over a plan.
 */
public final class Guesses {

  /** What runs at most once is counted in full from this chance on, and otherwise not at all. */
  private static final double LIKELY = 0.5;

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

  /** Rounds the chance of something that runs at most once. In the bad case it runs if it can. */
  public double once(double chance, double possible) {
    return between(chance >= LIKELY ? 1 : 0, possible > 0 ? 1 : 0);
  }

  /** Tells whether the bad case differs from the likely one. */
  public boolean wereMade() {
    return made;
  }
}
