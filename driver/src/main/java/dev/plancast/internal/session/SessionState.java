package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Digest;
import dev.plancast.internal.settings.SessionSettings;
import dev.plancast.internal.settings.SettingNames;
import dev.plancast.internal.settings.SettingValues;
import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.SessionChange;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;

/**
 * What a server session's plans depend on: its settings, its temporary tables and its uncommitted
 * DDL. It lives as long as the physical connection. For one thread at a time.
 */
public final class SessionState {

  private static final AtomicLong UNIQUE = new AtomicLong();

  private final Database database;
  private final ServerTraits server;
  private final CancelTimer cancelTimer = new CancelTimer();
  private final Owner owner = new Owner();
  private final SessionSettings settings = new SessionSettings();
  private final TemporaryTables temporaryTables = new TemporaryTables();
  private final List<SessionChange.ChangeSchema> uncommittedDdl = new ArrayList<>(0);
  private final long id = UNIQUE.incrementAndGet();

  /** Stands for the custom settings that the session began with, where their names aren't known. */
  private final long origin;

  /** Holds what is remembered of tables that no other session sees, until they change. */
  private Owner ofOwnTables = new Owner();

  private boolean changedTemporaryTables;
  private @Nullable PlanScope scope;
  private long transactions;

  private SessionState(Database database, ServerTraits server, @Nullable String startupOptions) {
    this.database = database;
    this.server = server;
    this.origin = startupOptions == null ? id : Digest.of(0, startupOptions);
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

  public Database database() {
    return database;
  }

  /** Returns this session's one object of a class, and makes it on first use. */
  public <T> T owned(Class<T> type, Supplier<T> maker) {
    return owner.owned(type, maker);
  }

  /** Returns a count that rises with the end of each transaction. */
  public long transactions() {
    return transactions;
  }

  public SessionSettings settings() {
    return settings;
  }

  /** Tells whether the connection leads to a pooler, where a statement may wait for its turn. */
  public boolean isPooled() {
    return server.isPooled();
  }

  CancelTimer cancelTimer() {
    return cancelTimer;
  }

  ServerTraits server() {
    return server;
  }

  /** Returns a request's scope, and asks the server for what isn't known. */
  PlanScope scope(Request request, Probe probe, Deadline deadline) throws SQLException {
    SettingsQueries queries = database.settings();
    SettingNames names = queries.names(probe, deadline);
    List<Query> all = request.queries();
    for (int i = 0; i < all.size(); i++) {
      for (String name : all.get(i).command().settingsRead()) {
        queries.mention(name);
        names = queries.names(probe, deadline);
      }
    }
    if (settings.current().keys(names) == null) {
      SettingsQueries.read(settings.current(), names, probe, deadline)
          .forEach(temporaryTables::add);
    }
    return Objects.requireNonNull(scope(request, names));
  }

  /** Returns a request's scope, if that takes no query. */
  public @Nullable PlanScope knownScope(Request request) {
    SettingNames names = database.settings().knownNames();
    return names == null ? null : scope(request, names);
  }

  @SuppressWarnings("ReferenceEquality") // It only saves making an equal scope.
  private @Nullable PlanScope scope(Request request, SettingNames names) {
    SettingValues now = settings.current();
    SettingValues.Keys keys = now.keys(names);
    if (keys == null) {
      return null;
    }
    boolean shared = uncommittedDdl.isEmpty() && !temporaryTables.areUsedBy(request);
    PlanScope last = scope;
    if (shared && last != null && last.settings() == now && last.names() == names) {
      return last;
    }
    long unseen = !shared ? id : names.complete() ? 0 : origin;
    SettingValues.Keys own =
        new SettingValues.Keys(keys.names(), keys.planner(), keys.values() + unseen);
    PlanScope made =
        new PlanScope(shared ? database.owner() : ofOwnTables, shared, now, own, names);
    scope = shared ? made : last;
    return made;
  }

  /** Tells whether the end of the transaction may change anything here. */
  boolean dependsOnTransaction() {
    return settings.dependOnTransaction() || !uncommittedDdl.isEmpty() || changedTemporaryTables;
  }

  /** Tells whether a statement calls a function whose source changes a setting. */
  boolean callsSetter(Command command) {
    SettingNames names = database.settings().knownNames();
    return names != null
        && !names.writers().isEmpty()
        && !Collections.disjoint(names.writers(), command.names().functions());
  }

  /**
   * Tells whether a request calls a function whose time no plan shows: a user's own, or a sleep.
   */
  public boolean callsOpaqueFunction(Request request) {
    SettingNames names = database.settings().knownNames();
    return request.queries().stream()
        .flatMap(query -> query.command().names().functions().stream())
        .anyMatch(
            name ->
                name.startsWith("pg_sleep")
                    || (names != null && names.procedural().contains(name)));
  }

  /** Takes note of a change that has succeeded, and of the text that made it, if any. */
  void apply(SessionChange change, String text) {
    settings.apply(change);
    if (change instanceof SessionChange.Assign set) {
      database.settings().mention(set.name());
    } else if (change instanceof SessionChange.EndTransaction) {
      transactionEnded();
    } else if (change instanceof SessionChange.CreateTemporary table) {
      temporaryTables.add(table.name());
      ownTablesChanged(true);
    } else if (change instanceof SessionChange.ChangeSchema ddl) {
      boolean temporary = temporaryTables.areNamedIn(text);
      ownTablesChanged(temporary);
      if (temporary) {
        // It may name other tables too.
        database.changes().changedSchema();
      } else if (!uncommittedDdl.contains(ddl)) {
        uncommittedDdl.add(ddl);
      }
    } else if (change instanceof SessionChange.RollBackTo) {
      ownTablesChanged(changedTemporaryTables);
    }
  }

  /** Takes note of a transaction that has ended unseen, in one way or the other. */
  void endedUnseen() {
    settings.endedUnseen();
    transactionEnded();
  }

  private void transactionEnded() {
    transactions++;
    if (changedTemporaryTables || !uncommittedDdl.isEmpty()) {
      ofOwnTables = new Owner();
      changedTemporaryTables = false;
      uncommittedDdl.forEach(this::publish);
      uncommittedDdl.clear();
    }
  }

  private void publish(SessionChange.ChangeSchema ddl) {
    database.changes().changedSchema();
    if (ddl.ofCode()) {
      database.settings().codeChanged();
    }
    if (ddl.replacesFunction()) {
      database.changes().forgetPlans();
    }
  }

  private void ownTablesChanged(boolean temporary) {
    ofOwnTables = new Owner();
    changedTemporaryTables |= temporary;
  }
}
