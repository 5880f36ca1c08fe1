package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.Drift;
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
final class GrownTables implements LearningExperiment {

  private static final int BEFORE = 20;
  private static final int AFTER = 200;
  private static final int SCORED = 40;

  // A join of three grown tables has 64 times the rows, which neither time nor the heap allows.
  private static final double MOST_MILLIS = 40;
  private static final double MOST_ROWS = 10_000;
  private static final int MOST_GROWN_TABLES = 2;

  private final ErrorTable errors = new ErrorTable();
  private final List<String[]> reports = new CopyOnWriteArrayList<>();

  @Override
  public void run(ModelledDatabase original, List<Measured> workload)
      throws IOException, SQLException {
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
    ModelledDatabase followed = original.withNewCopy();
    // Connections that name one file share its samples, and so their rescaling.
    try (DatabaseCopy copy = new DatabaseCopy(followed);
        Connection plain = copy.target().plain();
        EstimatingConnection fixed = original.on(copy.target().database()).withoutLearning();
        EstimatingConnection rescaled = copy.target().withoutLearning();
        EstimatingConnection learning =
            ModelledDatabase.connect(copy.target().learning(listener))) {
      List<String> tables = DatabaseCopy.biggestTables(plain);
      List<BoundQuery> calls = calls(workload, tables);
      for (BoundQuery call : calls.subList(AFTER, calls.size())) {
        call.run(learning);
      }
      DatabaseCopy.growFourfold(plain, tables);
      for (BoundQuery call : calls.subList(0, AFTER)) {
        call.run(learning);
        if (done.incrementAndGet() > AFTER - SCORED) {
          Measured truth = call.analyze(plain);
          errors.add("Learning off", call.estimate(fixed), truth);
          errors.add("Samples rescaled for drift", call.estimate(rescaled), truth);
          errors.add("**Rescaled and corrected**", learning.lastEstimate().orElseThrow(), truth);
        }
      }
    }
  }

  private static List<BoundQuery> calls(List<Measured> workload, List<String> tables) {
    Templates templates = new Templates(workload);
    Pattern names = Pattern.compile("(FROM|JOIN) (" + String.join("|", tables) + ") ");
    Set<BoundQuery> distinct = new LinkedHashSet<>();
    for (Measured query : workload) {
      long grown = names.matcher(query.sql()).results().count();
      if (query.millis() <= MOST_MILLIS
          && query.rows() <= MOST_ROWS
          && grown > 0
          && grown <= MOST_GROWN_TABLES) {
        distinct.addAll(templates.calls(query.sql(), 20));
      }
    }
    List<BoundQuery> calls = new ArrayList<>(distinct);
    if (calls.size() < BEFORE + AFTER) {
      throw new IllegalStateException("Only " + calls.size() + " quick calls read " + tables);
    }
    Collections.shuffle(calls, new Random(1));
    return calls.subList(0, BEFORE + AFTER);
  }

  @Override
  public void print() {
    errors.print(
        "Statements %d to %d after the growth: q-error, median and p90"
            .formatted(AFTER - SCORED + 1, AFTER));
    header("Drift that was reported", "Database", "Kind", "Table", "Statements since the growth");
    reports.forEach(cells -> row(cells));
  }
}
