package dev.plancast;

import dev.plancast.internal.scope.Tally;
import dev.plancast.internal.scope.ThreadScope;
import java.util.List;

/**
 * Sums the cost of the statements that one thread executes, on any connection, until it is closed.
 * Scopes may nest, and any thread may read one, before or after it is closed.
 *
 * <pre>{@code
 * try (CostScope scope = CostScope.open()) {
 *   orders.listWithCustomers();
 *   assertThat(scope.repeated()).isEmpty();
 *   assertThat(scope.estimatedMillis()).isLessThan(50);
 * }
 * }</pre>
 */
public final class CostScope implements AutoCloseable {

  private final Tally tally = new Tally();
  private final ThreadScope scope = ThreadScope.listening(tally);

  private CostScope() {}

  /** Starts a scope on the current thread. */
  public static CostScope open() {
    return new CostScope();
  }

  /** Returns the calls of an execute method, refused ones included. A batch is one call. */
  public long executions() {
    return tally.total().executions();
  }

  /** Returns the sum of their estimated times. */
  public double estimatedMillis() {
    return tally.total().estimatedMillis();
  }

  /** Returns the sum of their estimated rows. */
  public double estimatedRows() {
    return tally.total().estimatedRows();
  }

  /** Returns the real time of those that have ended. */
  public double millis() {
    return tally.total().millis();
  }

  /** Returns the rows that those changed, or that were read from them. */
  public long rows() {
    return tally.total().rows();
  }

  /** Returns the sums for each statement text, the most often executed first. */
  public List<Entry> statements() {
    return tally.entries();
  }

  /** Returns the statements that were executed more than once, which is how an N+1 shows. */
  public List<Entry> repeated() {
    return statements().stream().filter(entry -> entry.executions() > 1).toList();
  }

  @Override
  public void close() {
    scope.close();
  }

  /** Returns the totals and a line for each statement, fit for a log. */
  @Override
  public String toString() {
    return tally.toString();
  }

  /** The sums for the executions of one text, whatever their values and literals. Immutable. */
  public interface Entry {

    /** Returns the text, with {@code ?} for each literal. */
    String maskedSql();

    /** Returns how often it was executed. */
    long executions();

    /** Returns the sum of the estimated times. */
    double estimatedMillis();

    /** Returns the sum of the estimated rows. */
    double estimatedRows();

    /** Returns the sum of the real times. */
    double millis();

    /** Returns the rows that were changed or read. */
    long rows();
  }
}
