package dev.plancast.internal.learn;

import dev.plancast.Estimate.Source;
import dev.plancast.internal.cache.BoundedCache;
import dev.plancast.internal.cache.MemoryBudget;
import dev.plancast.internal.estimate.Figures;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What runs have shown, in four layers from the widest to the closest: the server's speed, the
 * plan's operations, the statement with other values, and the statement with these. Each starts
 * from the guess of the one before. Any thread may read it while one writes.
 */
final class Knowledge {

  /** A run that takes this many times its estimate may have waited for a lock. */
  static final double SURPRISE = 3;

  /** Shorter times are mostly noise, and say nothing of other statements. */
  private static final double TELLING_MILLIS = 1;

  /** What other statements show isn't worth a correction of less than this factor. */
  private static final double SLIGHT = 1.1;

  /** The repeats of slower statements are kept apart, where no flood of fast ones evicts them. */
  private static final double DEAR_MILLIS = 20;

  /** How far the log of a server's speed may be from a model's, as variances. */
  private static final double SAME_SERVER = 0.004;

  private static final double ANY_SERVER = 0.5;

  /** The variance of what runs with other values, or of other statements, say of a time's log. */
  private static final double HEARSAY = 0.15;

  /** Older runs may have met other data, and no longer lower an estimate. */
  static final long FRESH = TimeUnit.MINUTES.toNanos(15);

  // One budget for the JVM, however many databases it has.
  private static final MemoryBudget HISTORY_BUDGET = new MemoryBudget(6 << 20);
  private static final MemoryBudget FAST_BUDGET = new MemoryBudget(2 << 20);
  private static final MemoryBudget SLOW_BUDGET = new MemoryBudget(2 << 20);

  private final BoundedCache<Long, History> histories = new BoundedCache<>(HISTORY_BUDGET);
  private final BoundedCache<Long, Repeats> fast = new BoundedCache<>(FAST_BUDGET);
  private final BoundedCache<Long, Repeats> slow = new BoundedCache<>(SLOW_BUDGET);
  private final LongSupplier clock;
  private final Map<Source, Speed> speeds = new EnumMap<>(Source.class);
  private final OperationFactors operations = new OperationFactors();
  private @Nullable Observation lastSurprise;

  Knowledge(LongSupplier clock) {
    this.clock = clock;
    // A trained model leaves the plans that it knows nothing of to another.
    for (Source source : Source.values()) {
      speeds.put(source, new Speed(source == Source.MODEL ? SAME_SERVER : ANY_SERVER));
    }
  }

  /** Returns the corrected figures, or the model's own if nothing bears on them. */
  Figures estimate(Subject subject) {
    Figures raw = subject.raw();
    Guess guess = guess(subject);
    double factor = guess.millis() / raw.millis();
    boolean slight = Math.max(factor, 1 / factor) < SLIGHT && guess.rows() == raw.rows();
    return slight && history(subject).isEmpty() && repeats(subject).isEmpty()
        ? raw
        : raw.observed(guess.rows(), guess.millis(), guess.low(), guess.high());
  }

  /** Learns from a run, and returns the log of the model's error if that is news of any weight. */
  OptionalDouble learn(Subject subject, Observation seen) {
    // A purge that found little to do says nothing of the next one.
    boolean idle = subject.writes() && seen.rows() < subject.raw().rows() / 2;
    Observation run = idle ? seen.asLowerBound() : seen;
    double expected = guess(subject).millis();
    double millis = run.reading().resolve(expected);
    if (millis > SURPRISE * expected && isEcho(run)) {
      return OptionalDouble.empty();
    }
    boolean timed = run.reading().isFinished() || millis > expected;
    Repeats earlier = repeats(subject);
    Repeats repeats = earlier.plus(run, timed, !subject.anyValues());
    boolean dear = millis >= DEAR_MILLIS || slow.get(subject.values()) != null;
    (dear ? slow : fast).put(subject.values(), repeats, Repeats.BYTES);
    if (!run.reading().isSharp() && millis == expected) {
      return OptionalDouble.empty();
    }

    double best = repeats.fastest(expected);
    History history = history(subject).plus(subject, best, repeats);
    histories.put(subject.statement(), history, History.BYTES);
    double raw = subject.raw().millis();
    if (Math.max(best, raw) < TELLING_MILLIS) {
      return OptionalDouble.empty();
    }
    Speed speed = speed(subject);
    double error = Math.log(best / raw);
    operations.learn(subject, error - Math.log(speed.factor()), history.size() * repeats.size());
    speed.learn(subject.statement(), history.typicalError(), run.end());
    return OptionalDouble.of(
        Math.log(Math.max(TELLING_MILLIS, best) / Math.max(TELLING_MILLIS, raw)));
  }

  /** Drops what the statement's own runs have shown. */
  void forget(Subject subject) {
    histories.put(subject.statement(), History.NONE, History.BYTES);
  }

  private Guess guess(Subject subject) {
    Guess onThisServer = Guess.of(subject.raw()).slowerBy(speed(subject).factor());
    double factor = operations.factor(subject);
    Guess guess =
        onThisServer.slowerBy(Math.max(factor, onThisServer.low() / onThisServer.millis()));
    History history = history(subject);
    guess = history.refine(subject, guess, onThisServer.low());
    // Runs share the machine's slow spells, so their noise falls more slowly than their number.
    guess = onThisServer.towards(guess, HEARSAY / Math.sqrt(Math.max(1, history.size())));
    Repeats repeats = repeats(subject);
    Guess refined = repeats.refine(guess);
    return clock.getAsLong() - repeats.lastRun() < FRESH ? refined : refined.atLeast(guess);
  }

  /** All the runs that one lock held up are a single piece of evidence. */
  private boolean isEcho(Observation run) {
    Observation last = lastSurprise;
    boolean echo = last != null && run.overlaps(last);
    if (last == null || !echo || run.start() - last.start() < 0) {
      lastSurprise = run;
    }
    return echo;
  }

  private Speed speed(Subject subject) {
    return Objects.requireNonNull(speeds.get(subject.raw().source()));
  }

  private History history(Subject subject) {
    return Objects.requireNonNullElse(histories.get(subject.statement()), History.NONE);
  }

  private Repeats repeats(Subject subject) {
    Repeats dear = slow.get(subject.values());
    return dear != null
        ? dear
        : Objects.requireNonNullElse(fast.get(subject.values()), Repeats.NONE);
  }
}
