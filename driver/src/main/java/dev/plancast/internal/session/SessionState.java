package dev.plancast.internal.session;

import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Effect;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/**
 * Follows what a server session's plans depend on, and sums it up as a key: sessions with equal
 * keys plan alike. It lives as long as the physical connection. For one thread at a time.
 */
public final class SessionState {

  /**
   * Custom settings such as {@code app.tenant} aren't in pg_settings, so the key adds their
   * sources.
   */
  private static final String IDENTITY =
      """
      SELECT pg_catalog.concat_ws(' ', session_user, current_user, pg_catalog.pg_my_temp_schema(),
        pg_catalog.current_setting('search_path'),
        (SELECT pg_catalog.array_agg(name || '=' || setting ORDER BY name)
         FROM pg_catalog.pg_settings
         WHERE source IN ('database', 'user', 'database user', 'client', 'session')
           AND name <> 'application_name' AND name NOT LIKE 'transaction%'))""";

  /**
   * Whether a row policy, view or function of the user's reads a setting. Stored expressions name
   * the two forms of current_setting by their fixed OIDs. OIDs below 16384 are PostgreSQL's own.
   */
  private static final String SCHEMA_READS_SETTINGS =
      """
      SELECT (EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polqual::text ~ ':funcid (2077|3294) ')
        OR EXISTS (SELECT FROM pg_catalog.pg_rewrite
          WHERE oid >= 16384 AND ev_action::text ~ ':funcid (2077|3294) ')
        OR EXISTS (SELECT FROM pg_catalog.pg_proc p
          WHERE oid >= 16384 AND provolatile <> 'v'
            AND p::text ~* 'current_setting|:funcid (2077|3294) '))::text""";

  private static final Pattern PLAN_CACHE_MODE = Pattern.compile("(?i)plan_cache_mode");
  private static final int MAX_HISTORY = 2_000;
  private static final AtomicLong UNIQUE = new AtomicLong();

  private final Database database;
  private final ServerTraits server;
  private final @Nullable String startupOptions;
  private final CancelTimer cancelTimer = new CancelTimer();
  private final Map<Class<?>, Object> owned = new ConcurrentHashMap<>();
  private @Nullable String key;

  /**
   * The SETs so far, which a pool repeats on each connection, and pg_settings shows only some of.
   */
  private String history = "";

  private boolean shareable = true;
  private boolean uncommitted;
  private boolean uncommittedSchema;

  private SessionState(Database database, ServerTraits server, @Nullable String startupOptions) {
    this.database = database;
    this.server = server;
    this.startupOptions = startupOptions;
  }

  /**
   * Starts to follow a physical connection.
   *
   * @param startupOptions pgjdbc's {@code options} property, or null if someone else opened the
   *     connection, who may have given it any custom setting
   */
  public static SessionState of(BaseConnection connection, @Nullable String startupOptions)
      throws SQLException {
    String address = Session.address(connection);
    ServerTraits server = ServerTraits.of(connection, address);
    return new SessionState(Databases.find(server.identity(), address), server, startupOptions);
  }

  CancelTimer cancelTimer() {
    return cancelTimer;
  }

  public Database database() {
    return database;
  }

  /** Returns this session's one object of a class, and makes it on first use. */
  public <T> T owned(Class<T> type, Supplier<T> maker) {
    return type.cast(owned.computeIfAbsent(type, same -> maker.get()));
  }

  /** Tells whether {@code plan_cache_mode} is, or may have been set to, force_generic_plan. */
  public boolean mayForceGenericPlans() {
    return server.mayForceGenericPlans();
  }

  /** Takes note of a statement before it is planned. It may read settings that were never seen. */
  void willPlan(Command command) {
    if (command.readsSettings() && startupOptions == null && shareable) {
      shareable = false;
      key = null;
    }
  }

  ServerTraits server() {
    return server;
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
    if (effect != Effect.NONE && PLAN_CACHE_MODE.matcher(command.text()).find()) {
      server.sawPlanCacheModeSet();
    }
    if (effect == Effect.SETTING && command.parameters() == 0) {
      set(command.text(), settled);
    } else if (effect == Effect.SETTING || effect == Effect.SESSION || effect == Effect.SCHEMA) {
      stopSharing();
      uncommittedSchema |= effect == Effect.SCHEMA;
    }
  }

  /** Takes note of a change of one setting. */
  public void set(String how, boolean settled) {
    if (settled && history.length() + how.length() <= MAX_HISTORY) {
      history = history + ";" + how;
      key = shareable && key != null ? key + ";" + how : null;
    } else {
      stopSharing();
    }
  }

  /** Tells whether a setting or the schema has changed in a way that a rollback would undo. */
  boolean hasUncommittedChanges() {
    return uncommitted;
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

  /** The change is one that no key describes, so the session shares no plans from now on. */
  private void stopSharing() {
    shareable = false;
    uncommitted = true;
    key = null;
  }

  private String identify(Probe probe, Deadline deadline) throws SQLException {
    try {
      if (startupOptions == null
          && Boolean.parseBoolean(
              probe.askCatalog(SCHEMA_READS_SETTINGS, List.of(), deadline).get(0))) {
        return unique();
      }
      return probe.askCatalog(IDENTITY, List.of(), deadline).get(0)
          + " "
          + startupOptions
          + history;
    } catch (NotEstimableException e) {
      return unique();
    }
  }

  private static String unique() {
    return "#" + UNIQUE.incrementAndGet();
  }
}
