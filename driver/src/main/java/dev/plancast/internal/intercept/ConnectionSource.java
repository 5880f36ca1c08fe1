package dev.plancast.internal.intercept;

import dev.plancast.internal.option.Options;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SessionState;
import dev.plancast.internal.session.SqlCall;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/** Wraps the connections that a data source hands out, pooled or not. Threads may share one. */
public final class ConnectionSource {

  /**
   * No interface marks a pool. One that isn't listed only has a borrower's limits end sooner, while
   * a wrapper that was taken for a pool would pass them on to the next borrower.
   */
  private static final List<String> POOLS =
      List.of(
          "com.zaxxer.hikari.",
          "org.apache.commons.dbcp2.",
          "org.apache.tomcat.dbcp.",
          "io.agroal.pool.",
          "com.mchange.v2.c3p0.");

  /** Kept from loan to loan. A state doesn't refer to its connection, so both can be collected. */
  private final Map<BaseConnection, SessionState> states =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final AtomicReference<@Nullable Setup> latest = new AtomicReference<>();

  /**
   * Wraps the connection, or closes it and throws.
   *
   * @param source gives another connection to the same database
   */
  public Connection guard(
      Connection connection, SqlCall<Connection> source, RequestedOptions requested)
      throws SQLException {
    try {
      boolean isLoan = POOLS.stream().anyMatch(connection.getClass().getName()::startsWith);
      return connection.isWrapperFor(GuardedConnection.class)
          ? takeOver(connection, source, isLoan, requested)
          : wrap(connection, source, isLoan, requested);
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }

  /** Lets go of the model, which stays loaded between loans until then. */
  public void close() {
    keep(null);
  }

  private Connection wrap(
      Connection connection, SqlCall<Connection> source, boolean isLoan, RequestedOptions requested)
      throws SQLException {
    if (!connection.isWrapperFor(BaseConnection.class)) {
      throw Options.invalid(
          "PlancastDataSource needs connections that unwrap to pgjdbc's, and got a "
              + connection.getClass().getName());
    }
    GuardedConnection.SessionFinder sessions =
        physical -> new Session(connection, physical, stateOf(physical), source);
    Session session = sessions.of(connection.unwrap(BaseConnection.class));
    return new GuardedConnection(
        connection, new Interceptor(setup(requested), session), sessions, isLoan, () -> {});
  }

  private SessionState stateOf(BaseConnection physical) throws SQLException {
    SessionState state = states.get(physical);
    if (state == null) {
      state = SessionState.of(physical, null);
      states.put(physical, state);
    }
    return state;
  }

  /** Around a connection that is already guarded, so that nothing is judged or queued twice. */
  private Connection takeOver(
      Connection connection, SqlCall<Connection> source, boolean isLoan, RequestedOptions requested)
      throws SQLException {
    Interceptor inner = connection.unwrap(GuardedConnection.class).interceptor();
    Session session =
        new Session(connection, inner.session().connection(), inner.session().state(), source);
    Interceptor outer = new Interceptor(setup(inner.setup().requested().over(requested)), session);
    inner.setBypassed(true);
    return new GuardedConnection(connection, outer, null, isLoan, () -> inner.setBypassed(false));
  }

  private Setup setup(RequestedOptions requested) throws SQLException {
    Setup known = latest.get();
    if (known == null || !known.requested().equals(requested)) {
      known = Setup.of(requested);
      keep(known);
    }
    return known;
  }

  private void keep(@Nullable Setup setup) {
    Setup earlier = latest.getAndSet(setup);
    if (earlier != null) {
      earlier.close();
    }
  }
}
