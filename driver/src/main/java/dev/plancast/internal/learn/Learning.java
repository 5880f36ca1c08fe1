package dev.plancast.internal.learn;

import dev.plancast.EstimateListener;
import dev.plancast.Verdict;
import dev.plancast.internal.background.Worker;
import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.Part;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.report.Judged;
import dev.plancast.internal.report.Measured;
import dev.plancast.internal.report.Observer;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.session.CatalogCheck;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.sql.Kind;
import java.sql.SQLException;
import java.util.List;

/**
 * Connects statements to the {@link Learner} of their database and model, of which a JVM has one.
 * On a query's own thread it only picks the runs to learn from. Immutable.
 *
 * @param listeners those who are to hear of drift
 */
public record Learning(Model model, List<EstimateListener> listeners) implements Observer {

  /** The one thread that changes what has been learned. */
  public static final Worker WORKER = new Worker("plancast-learn", 8 << 20);

  private static final int BYTES_PER_PLAN = 16 << 10;

  public Corrector correctorFor(Database database) {
    return new SessionCorrector(new LearnerSource(database, model), "", false);
  }

  /** Returns the look at the catalog that finds drift. */
  public CatalogCheck catalogCheckFor(Database database) {
    LearnerSource learner = new LearnerSource(database, model);
    return new CatalogCheck() {
      @Override
      public boolean isDue() {
        return learner.get().watch().isDue();
      }

      @Override
      public boolean run(Probe probe, Deadline deadline) throws SQLException {
        return learner.get().watch().run(probe, deadline);
      }
    };
  }

  @Override
  public void judged(Database database, Judged execution) {
    if (execution.verdict() == Verdict.REJECTED
        && execution.ruling().state().equals(Ruling.OVER_LIMIT)) {
      execution.forecast().parts().forEach(learner(database)::refused);
    }
  }

  @Override
  public void observe(Database database, Judged execution, Measured outcome) {
    List<Part> parts = execution.forecast().parts();
    long now = System.nanoTime();
    if (parts.isEmpty() || !Note.on(parts.get(0).planning()).takesRun(now)) {
      return;
    }
    Learner learner = learner(database);
    // The time of a batch can't be shared out among its statements.
    boolean teaches =
        execution.statements() == 1
            && parts.get(0).query().command().kind() == Kind.QUERY
            && outcome.ranOrTimedOut();
    if (teaches) {
      WORKER.offer(
          bytes(parts.get(0).query()),
          () -> {
            learner.watch().tell(listeners);
            // Scoring may have been put off, and an estimate must not know of its own run.
            if (execution.estimate().isPresent()) {
              learner.learn(parts.get(0), outcome, now);
            }
          });
    }
  }

  private Learner learner(Database database) {
    return LearnerSource.find(database, model);
  }

  private static long bytes(Query query) {
    long bytes = BYTES_PER_PLAN + 6L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += 100 + parameter.bytes();
    }
    return bytes;
  }
}
