package dev.plancast.internal.session;

import dev.plancast.internal.sql.Command;
import dev.plancast.internal.sql.Effect;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/**
 * Follows what a server session's plans depend on, and sums it up as a key: sessions with equal
 * keys plan alike. It lives as long as the physical connection. For one thread at a time.
 */
public final class SessionState {

  private static final String IDENTITY =
      """
      SELECT pg_catalog.concat_ws(' ', current_user, pg_catalog.pg_my_temp_schema(),
        pg_catalog.current_setting('search_path'),
        (SELECT pg_catalog.array_agg(name || '=' || setting ORDER BY name)
         FROM pg_catalog.pg_settings
         WHERE source IN ('database', 'user', 'database user', 'client', 'session')
           AND name <> 'application_name' AND name NOT LIKE 'transaction%'))""";

  private static final int MAX_HISTORY = 2_000;
  private static final AtomicLong UNIQUE = new AtomicLong();

  private final Database database;
  private @Nullable String key;

  /**
   * The SETs so far, which a pool repeats on each connection, and pg_settings shows only some of.
   */
  private String history = "";

  private boolean shareable = true;
  private boolean uncommitted;
  private boolean uncommittedSchema;

  public SessionState(BaseConnection connection) {
    this.database = Database.of(connection);
  }

  public Database database() {
    return database;
  }

  /** Returns the key. The first time, it asks the server for the role, search path and settings. */
  String key(Probe probe, Deadline deadline) throws SQLException {
    String known = key;
    if (known == null) {
      known = shareable ? identify(probe, deadline) : unique();
      key = known;
    }
    return known;
  }

  /**
   * Takes note of a statement that was sent.
   *
   * @param settled whether it surely succeeded, outside any transaction
   */
  void ran(Command command, boolean settled) {
    Effect effect = command.effect();
    if (effect == Effect.SETTING && command.parameters() == 0) {
      set(command.text(), settled);
    } else if (effect == Effect.SETTING || effect == Effect.SESSION || effect == Effect.SCHEMA) {
      diverge();
      uncommittedSchema |= effect == Effect.SCHEMA;
    }
  }

  /** Takes note of a change of one setting. */
  public void set(String how, boolean settled) {
    if (settled && history.length() + how.length() <= MAX_HISTORY) {
      history = history + ";" + how;
      key = shareable && key != null ? key + ";" + how : null;
    } else {
      diverge();
    }
  }

  /** Takes note that the transaction may have ended, or gone back to a savepoint. */
  void transactionMoved(boolean ended) {
    if (uncommitted) {
      key = null;
      if (uncommittedSchema) {
        database.schemaChanged();
      }
      uncommitted = !ended;
      uncommittedSchema &= !ended;
    }
  }

  /** From here on, nothing shows that this session is like any other. */
  private void diverge() {
    shareable = false;
    uncommitted = true;
    key = null;
  }

  private String identify(Probe probe, Deadline deadline) throws SQLException {
    try {
      return probe.ask(IDENTITY, List.of(), deadline).get(0) + history;
    } catch (Unanswered e) {
      return unique();
    }
  }

  private static String unique() {
    return "#" + UNIQUE.incrementAndGet();
  }
}
