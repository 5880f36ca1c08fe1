package dev.plancast;

import dev.plancast.internal.guard.ThreadScope;
import dev.plancast.internal.jvm.MessageText;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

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

  private static final int MAX_TEXTS = 1_000;
  private static final String OTHER_TEXTS = "(other statements)";

  private final Map<String, Sums> byText = new LinkedHashMap<>();
  private final ThreadScope scope = ThreadScope.listening(new Adder());

  private CostScope() {}

  /** Starts a scope on the current thread. */
  public static CostScope open() {
    return new CostScope();
  }

  /** Returns the calls of an execute method, refused ones included. A batch is one call. */
  public long executions() {
    return total().executions();
  }

  /** Returns the sum of their estimated times. */
  public double estimatedMillis() {
    return total().estimatedMillis();
  }

  /** Returns the sum of their estimated rows. */
  public double estimatedRows() {
    return total().estimatedRows();
  }

  /** Returns the real time of those that have ended. */
  public double millis() {
    return total().millis();
  }

  /** Returns the rows that those changed, or that were read from them. */
  public long rows() {
    return total().rows();
  }

  /** Returns the sums for each statement text, the most often executed first. */
  public List<Entry> statements() {
    synchronized (byText) {
      return byText.values().stream()
          .sorted(Comparator.comparingLong(Sums::executions).reversed())
          .map(Entry.class::cast)
          .toList();
    }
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
    return statements().stream()
        .map(entry -> "\n  " + entry)
        .collect(Collectors.joining("", total().toString(), ""));
  }

  private Sums total() {
    synchronized (byText) {
      return byText.values().stream().reduce(Sums.zero("in all"), Sums::plus);
    }
  }

  private void add(Sums more) {
    synchronized (byText) {
      boolean fits = byText.size() < MAX_TEXTS || byText.containsKey(more.maskedSql);
      String text = fits ? more.maskedSql : OTHER_TEXTS;
      byText.put(text, byText.getOrDefault(text, Sums.zero(text)).plus(more));
    }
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

  private final class Adder implements EstimateListener {
    @Override
    public void onEstimate(Execution execution) {
      Optional<Estimate> estimate = execution.estimate();
      double millis = estimate.map(Estimate::millis).orElse(0.0);
      double rows = estimate.map(Estimate::rows).orElse(0.0);
      add(new Sums(execution.maskedSql(), 1, millis, rows, 0, 0));
    }

    @Override
    public void onOutcome(Execution execution, Outcome outcome) {
      add(new Sums(execution.maskedSql(), 0, 0, 0, outcome.millis(), outcome.rows()));
    }
  }

  private record Sums(
      String maskedSql,
      long executions,
      double estimatedMillis,
      double estimatedRows,
      double millis,
      long rows)
      implements Entry {

    static Sums zero(String maskedSql) {
      return new Sums(maskedSql, 0, 0, 0, 0, 0);
    }

    Sums plus(Sums more) {
      return new Sums(
          maskedSql,
          executions + more.executions,
          estimatedMillis + more.estimatedMillis,
          estimatedRows + more.estimatedRows,
          millis + more.millis,
          rows + more.rows);
    }

    @Override
    public String toString() {
      return executions
          + " x "
          + MessageText.oneLine(maskedSql)
          + ": estimated "
          + MessageText.cost(estimatedMillis, estimatedRows)
          + ", took "
          + MessageText.cost(millis, (double) rows);
    }
  }
}
