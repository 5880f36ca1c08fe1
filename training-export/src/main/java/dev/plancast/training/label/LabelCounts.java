package dev.plancast.training.label;

import dev.plancast.training.generate.TrainingQuery;
import dev.plancast.training.sql.MessageSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What became of the queries of one run. Threads may share one. */
public final class LabelCounts {

  private static final int NAMED_FOR_A_REASON = 5;
  private static final int NAMED_CHARACTERS = 120;

  private final Map<String, Integer> skipped = new TreeMap<>();
  private final Map<String, List<String>> named = new HashMap<>();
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
        (reason, count) -> {
          lines.add(
              String.format(
                  Locale.ROOT, "Skipped %,d of the log's statements: %s.", count, reason));
          named.getOrDefault(reason, List.of()).forEach(sql -> lines.add("  " + sql));
        });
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

  /** Counts a statement, and keeps the start of the first few for the summary. */
  synchronized void skippedLogged(String reason, String sql) {
    skippedLogged(reason, 1);
    List<String> first = named.computeIfAbsent(reason, none -> new ArrayList<>());
    if (first.size() < NAMED_FOR_A_REASON) {
      first.add(MessageSql.of(sql, NAMED_CHARACTERS));
    }
  }

  synchronized void skipped(TrainingQuery query, String reason, String detail) {
    if (query.origin() == TrainingQuery.Origin.LOGGED) {
      skippedLogged(reason, query.sql());
    } else if (failed++ == 0) {
      firstFailure = detail;
    }
  }
}
