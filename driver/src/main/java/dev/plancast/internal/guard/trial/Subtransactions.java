package dev.plancast.internal.guard.trial;

import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Request;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/**
 * Rations the savepoints of one session's trials. Each that has written stays a subtransaction
 * until the transaction ends, even once it is released, and past 64 of those every session of the
 * server slows down. For one thread at a time.
 */
final class Subtransactions {

  /** Until so many, a query that calls a function is taken to have written, which saves asking. */
  private static final int ASSUMED = 8;

  /**
   * After so many, a write that has passed in this transaction and is estimated as cheap isn't
   * tried again.
   */
  private static final int UNRATIONED = 16;

  /** This leaves some for the application's own savepoints. */
  static final int MOST = 48;

  private static final int MOST_TEXTS = 1_000;

  /** Whether each text that has been tried in this transaction wrote. */
  private final Map<String, Boolean> wrote = new HashMap<>();

  private long transaction = -1;
  private int written;

  /**
   * Tells whether a request can have a savepoint.
   *
   * @param doubtful whether it has no estimate, or one whose interval reaches the limit
   */
  boolean hasRoom(Session session, Request request, boolean doubtful) {
    follow(session);
    Boolean known = wrote.get(request.first().script().masked());
    boolean writes = known != null ? known : request.mayWrite();
    return !writes || written < UNRATIONED || (written < MOST && (known == null || doubtful));
  }

  /**
   * Counts a request that has finished. Its savepoint must still be open, and {@link #hasRoom} have
   * been asked.
   */
  void count(Request request, SqlCall<Boolean> hasWritten) throws SQLException {
    String text = request.first().script().masked();
    Boolean known = request.mayWrite() ? Boolean.TRUE : wrote.get(text);
    if (known == null && !request.callsFunctions()) {
      return;
    }
    if (known == null && written < ASSUMED) {
      written++;
      return;
    }
    boolean writes = known != null ? known : hasWritten.run();
    written += writes ? 1 : 0;
    if (wrote.size() < MOST_TEXTS) {
      wrote.put(text, writes);
    }
  }

  private void follow(Session session) {
    if (transaction != session.state().transactions()) {
      transaction = session.state().transactions();
      written = 0;
      wrote.clear();
    }
  }
}
