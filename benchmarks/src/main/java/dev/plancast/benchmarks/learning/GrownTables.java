package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.Drift;
import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/**
 * Has another client grow the biggest tables fourfold under a running application, which goes on
 * with statements that read them, never with the same values twice.
 */
final class GrownTables implements Experiment {

  private static final int BEFORE = 20;
  private static final int AFTER = 200;
  private static final int SCORED = 40;
  private static final int PASSES = 2;

  // A join of three grown tables has 64 times the rows, which neither time nor the heap allows.
  private static final double MOST_MILLIS = 40;
  private static final double MOST_ROWS = 10_000;
  private static final int MOST_GROWN_TABLES = 2;

  private final Tally tally = new Tally();
  private final List<String[]> reports = new CopyOnWriteArrayList<>();

  @Override
  public void run(Stage original, List<Measured> workload) throws IOException, SQLException {
    AtomicInteger done = new AtomicInteger();
    EstimateListener listener =
        new EstimateListener() {
          @Override
          public void onDrift(Drift drift) {
            String table = drift.table().orElse("");
            reports.add(
                new String[] {original.database(), drift.kind().name(), table, done.toString()});
          }
        };
    try (Copy copy = new Copy(original);
        Connection plain = copy.stage().plain();
        EstimatingConnection fixed = copy.stage().withoutLearning();
        EstimatingConnection learning = Stage.connect(copy.stage().learning(listener))) {
      List<String> tables = Copy.biggestTables(plain);
      List<Call> calls = calls(workload, tables);
      for (Call call : calls.subList(AFTER, calls.size())) {
        call.run(learning);
      }
      Copy.growFourfold(plain, tables);
      List<Estimate> estimates = new ArrayList<>();
      for (Call call : calls.subList(0, AFTER)) {
        call.run(learning);
        estimates.add(learning.lastEstimate().orElseThrow());
        done.incrementAndGet();
      }
      int first = AFTER - SCORED;
      List<Measured> truths = Call.measure(calls.subList(first, AFTER), plain, PASSES);
      for (int i = 0; i < SCORED; i++) {
        Estimate stale = calls.get(first + i).estimate(fixed);
        for (String group : List.of(original.database(), "Pooled")) {
          tally.add(group + ", learning off", stale, truths.get(i));
          tally.add(group + ", learning on", estimates.get(first + i), truths.get(i));
        }
      }
    }
  }

  private static List<Call> calls(List<Measured> workload, List<String> tables) {
    Templates templates = new Templates(workload);
    Pattern names = Pattern.compile("(FROM|JOIN) (" + String.join("|", tables) + ") ");
    Set<Call> distinct = new LinkedHashSet<>();
    for (Measured query : workload) {
      long grown = names.matcher(query.sql()).results().count();
      if (query.millis() <= MOST_MILLIS
          && query.rows() <= MOST_ROWS
          && grown > 0
          && grown <= MOST_GROWN_TABLES) {
        distinct.addAll(templates.calls(query.sql(), 20));
      }
    }
    List<Call> calls = new ArrayList<>(distinct);
    if (calls.size() < BEFORE + AFTER) {
      throw new IllegalStateException("Only " + calls.size() + " quick calls read " + tables);
    }
    Collections.shuffle(calls, new Random(1));
    return calls.subList(0, BEFORE + AFTER);
  }

  @Override
  public void print() {
    tally.print(
        "Statements %d to %d after the growth: q-error, median and p90"
            .formatted(AFTER - SCORED + 1, AFTER));
    header("Drift that was reported", "Database", "Kind", "Table", "Statements since the growth");
    reports.forEach(cells -> row(cells));
  }
}
