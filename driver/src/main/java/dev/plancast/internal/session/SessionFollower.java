package dev.plancast.internal.session;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.SessionChange;
import dev.plancast.internal.statement.SessionChanges;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a session's {@link SessionState} what each statement and each call of JDBC's did to it.
 * {@link #catchUp} comes before each of those. For one thread at a time.
 */
public final class SessionFollower {
  public static final SessionChange COMMIT = new SessionChange.EndTransaction(true);
  public static final SessionChange ROLLBACK = new SessionChange.EndTransaction(false);

  private static final String TRANSACTION_START =
      "SELECT pg_catalog.date_part('epoch', pg_catalog.now())::text";

  /** What was last seen of the physical connection, on any loan. */
  private static final class Seen {
    private boolean inTransaction;
    private boolean begunUnseen;
    private String start = "";
  }

  private final Session session;
  private final SessionState state;
  private final Seen seen;
  private boolean wasFailed;

  SessionFollower(Session session) {
    this.session = session;
    this.state = session.state();
    this.seen = state.owned(Seen.class, Seen::new);
  }

  /** Takes note of a transaction that a pool or a transaction manager has ended or begun unseen. */
  public void catchUp() {
    boolean idle = session.isIdle();
    if (idle && seen.inTransaction) {
      state.endedUnseen();
    }
    seen.begunUnseen = !idle && (seen.begunUnseen || !seen.inTransaction);
    seen.inTransaction = !idle;
    wasFailed = session.hasFailed();
  }

  /**
   * XA ends one transaction and begins the next beneath plancast, so only the server can tell them
   * apart. It is asked while that matters.
   *
   * @param counted whether the caller needs to know in any case
   */
  public void catchUpWithXa(boolean counted, Deadline deadline) throws SQLException {
    if (seen.begunUnseen && !session.hasFailed() && (counted || state.dependsOnTransaction())) {
      try {
        String start =
            session.probe().askWithoutTransaction(TRANSACTION_START, List.of(), deadline).get(0);
        if (!start.equals(seen.start)) {
          seen.start = start;
          boolean changed = state.dependsOnTransaction();
          state.endedUnseen();
          if (changed) {
            // Some of the changes may belong to the new one.
            state.settings().forget();
          }
        }
      } catch (NotEstimableException e) {
        Log.fault("XA transactions can't be told apart", e);
      }
    }
  }

  /** Takes note of what a request did, or may have done before it failed. */
  public void ran(Request request, boolean succeeded) {
    List<Query> queries = request.queries();
    boolean script = queries.size() > 1;
    boolean uncertain = false;
    boolean changed = false;
    for (int i = 0; i < queries.size(); i++) {
      Query query = queries.get(i);
      SessionChanges changes = query.command().changes();
      if (changes != null) {
        for (SessionChange change : changes.with(query.parameters())) {
          // Where a transaction within a script starts depends on how pgjdbc sends that script.
          boolean delimits =
              change.equals(ROLLBACK)
                  || (changed && change instanceof SessionChange.BeginTransaction);
          uncertain |=
              succeeded ? script && delimits : script || change.equals(SessionChange.UNKNOWN);
          changed = true;
          if (succeeded
              || change instanceof SessionChange.ChangeSchema
              || change instanceof SessionChange.CreateTemporary) {
            apply(change, query.command().masked());
          }
        }
      }
      if (state.callsSetter(query.command())) {
        state.apply(SessionChange.UNKNOWN, "");
      }
    }
    if (uncertain) {
      state.settings().forget();
    }
    settle(succeeded);
  }

  /** Takes note of a call of JDBC's that changes the session, such as a commit. */
  public void called(@Nullable SessionChange change, boolean succeeded) {
    if (succeeded && change != null) {
      apply(change, "");
    }
    settle(succeeded);
  }

  /** Takes note of the rows that a request has changed, which may be worth a look at its tables. */
  public void wrote(Request request, long rows) {
    List<Query> queries = request.queries();
    List<TableName> previous = List.of();
    for (int i = 0; rows > 0 && i < queries.size(); i++) {
      List<TableName> written = queries.get(i).command().names().written();
      for (TableName table : written.equals(previous) ? List.<TableName>of() : written) {
        String path = String.valueOf(state.settings().current().get("search_path"));
        int counter =
            OwnChanges.counterOf(table.schema().isEmpty() ? path : table.schema(), table.name());
        state.database().changes().wrote(counter, rows);
      }
      previous = written;
    }
  }

  private void apply(SessionChange change, String text) {
    // A COMMIT of a failed transaction rolls it back.
    state.apply(wasFailed && change.equals(COMMIT) ? ROLLBACK : change, text);
    wasFailed &=
        !(change instanceof SessionChange.EndTransaction
            || change instanceof SessionChange.RollBackTo);
    seen.begunUnseen &= !(change instanceof SessionChange.EndTransaction);
  }

  /** A session that is idle has ended its transaction, if only the statement's own. */
  private void settle(boolean succeeded) {
    boolean idle = session.isIdle();
    if (idle) {
      state.apply(succeeded && !wasFailed ? COMMIT : ROLLBACK, "");
    } else {
      state.server().sawTransaction();
    }
    seen.inTransaction = !idle;
  }
}
