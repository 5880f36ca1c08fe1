package dev.plancast.internal.scope;

import dev.plancast.CostScope;
import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.internal.log.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sums executions by their masked text, in bounded memory. Threads may share one. */
public final class Tally implements EstimateListener {

  private static final int MAX_TEXTS = 1_000;
  private static final String OVERFLOW = "(other statements)";

  private final Map<String, Sums> byText = new LinkedHashMap<>();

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

  private synchronized void add(Sums more) {
    boolean fits = byText.size() < MAX_TEXTS || byText.containsKey(more.maskedSql);
    String text = fits ? more.maskedSql : OVERFLOW;
    byText.put(text, byText.getOrDefault(text, Sums.zero(text)).plus(more));
  }

  public synchronized CostScope.Entry total() {
    return byText.values().stream().reduce(Sums.zero("in all"), Sums::plus);
  }

  /** Returns the sums for each text, the most often executed first. */
  public synchronized List<CostScope.Entry> entries() {
    return byText.values().stream()
        .sorted(Comparator.comparingLong(Sums::executions).reversed())
        .map(CostScope.Entry.class::cast)
        .toList();
  }

  @Override
  public synchronized String toString() {
    StringBuilder text = new StringBuilder(total().toString());
    entries().forEach(entry -> text.append("\n  ").append(entry));
    return text.toString();
  }

  private record Sums(
      String maskedSql,
      long executions,
      double estimatedMillis,
      double estimatedRows,
      double millis,
      long rows)
      implements CostScope.Entry {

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
          + Words.oneLine(maskedSql)
          + ": estimated "
          + Words.cost(estimatedMillis, estimatedRows)
          + ", took "
          + Words.cost(millis, (double) rows);
    }
  }
}
