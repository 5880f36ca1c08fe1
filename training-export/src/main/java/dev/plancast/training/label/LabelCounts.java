package dev.plancast.training.label;

import dev.plancast.training.generate.TrainingQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What became of the queries of one run. Threads may share one. */
public final class LabelCounts {

  private final Map<String, Integer> skipped = new TreeMap<>();
  private int labels;
  private int timeouts;
  private int failed;
  private String firstFailure = "";

  public synchronized int labels() {
    return labels;
  }

  /** Returns a few lines for the user. */
  public synchronized List<String> summary() {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT, "Labelled %,d queries, of which %,d timed out.", labels, timeouts));
    skipped.forEach(
        (reason, count) ->
            lines.add(
                String.format(
                    Locale.ROOT, "Skipped %,d of the log's statements: %s.", count, reason)));
    if (failed > 0) {
      lines.add(
          String.format(
              Locale.ROOT, "Skipped %,d generated queries (the first: %s).", failed, firstFailure));
    }
    return lines;
  }

  synchronized void labelled(Label label) {
    labels++;
    timeouts += label.timeoutMillis().isPresent() ? 1 : 0;
  }

  synchronized void skippedLogged(String reason, int count) {
    if (count > 0) {
      skipped.merge(reason, count, Integer::sum);
    }
  }

  synchronized void skipped(TrainingQuery query, String reason, String detail) {
    if (query.origin() == TrainingQuery.Origin.LOGGED) {
      skippedLogged(reason, 1);
    } else if (failed++ == 0) {
      firstFailure = detail;
    }
  }
}
