package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.Work;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The one way from a connection's JDBC objects into the rest of the driver. Threads may share it,
 * and pass one at a time: another's statement must not land between a question and its clean-up.
 */
public final class Checkpoint {

  /** A JDBC call that returns nothing. */
  @FunctionalInterface
  public interface Action {

    void run() throws SQLException;
  }

  private final Setup setup;
  private final Session session;
  private final Estimator estimator;
  private final Interceptor interceptor;
  private final Borrower borrower = new Borrower();
  private final Warnings warnings = new Warnings();
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean standingAside;

  public Checkpoint(Setup setup, Session session) {
    this.setup = setup;
    this.session = session;
    this.estimator = setup.estimatorFor(session);
    this.interceptor = new Interceptor(setup, session, estimator, borrower, warnings);
  }

  public Setup setup() {
    return setup;
  }

  public Session session() {
    return session;
  }

  public Borrower borrower() {
    return borrower;
  }

  public Warnings warnings() {
    return warnings;
  }

  /** Lets statements through unseen, while a wrapper further out does this one's job. */
  public void standAside(boolean aside) {
    standingAside = aside;
  }

  public <T> T execute(Call<T> call) throws SQLException {
    return standingAside ? call.proceed() : inTurn(() -> interceptor.execute(call));
  }

  public Estimate estimate(String sql, List<Parameter> values) throws SQLException {
    return inTurn(
        () -> {
          borrower.setLastForecast(null);
          Forecast forecast = Inquiries.statement(sql, values, session, estimator);
          borrower.setLastForecast(forecast);
          return forecast.estimate().orElseThrow();
        });
  }

  public List<Estimate> estimatePlans(List<String> plans) throws SQLException {
    return Inquiries.plans(plans, setup.model());
  }

  /** Makes a call that may commit or roll back work. */
  public void transact(Action action) throws SQLException {
    lock.lock();
    try {
      action.run();
    } finally {
      session.transactionMoved();
      lock.unlock();
    }
  }

  /** Makes a call that sends a SET. */
  public void set(String how, Action action) throws SQLException {
    lock.lock();
    try {
      action.run();
      session.state().set(how, session.isIdle());
    } finally {
      lock.unlock();
    }
  }

  private <T> T inTurn(Work<T> work) throws SQLException {
    lock.lock();
    try {
      return work.run();
    } finally {
      lock.unlock();
    }
  }
}
