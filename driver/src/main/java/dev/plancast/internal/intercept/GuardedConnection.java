package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.option.Address;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SessionFollower;
import dev.plancast.internal.session.SessionState;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.SessionChange;
import dev.plancast.internal.statement.SessionChanges;
import java.lang.System.Logger.Level;
import java.sql.Array;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.jdbc.PSQLSavepoint;

/** A connection whose statements are estimated and judged. As thread-safe as pgjdbc's. */
public final class GuardedConnection extends ForwardingConnection implements EstimatingConnection {

  private volatile Interceptor interceptor;
  private final @Nullable SessionFinder sessions;
  private final ClientInfo clientInfo;
  private final boolean isLoan;
  private final Runnable onClose;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable GuardedMetaData metaData;
  private boolean schemaWasSet;

  /** Finds the session of a physical connection. */
  @FunctionalInterface
  interface SessionFinder {
    Session of(BaseConnection physical) throws SQLException;
  }

  /**
   * Wraps a connection.
   *
   * @param sessions null if the delegate is the physical connection, or can never have another
   *     beneath it
   * @param isLoan whether it is on loan from a pool, so that it has just one borrower
   */
  GuardedConnection(
      Connection delegate,
      Interceptor interceptor,
      @Nullable SessionFinder sessions,
      boolean isLoan,
      Runnable onClose) {
    super(delegate);
    this.sessions = sessions;
    this.interceptor = interceptor;
    this.clientInfo = new ClientInfo(interceptor.borrower());
    this.isLoan = isLoan;
    this.onClose = onClose;
    // The setup still holds the model, so it can't have been unloaded.
    interceptor.setup().model().hold();
    interceptor.setup().model().startLoading();
  }

  /** Opens a pgjdbc connection, and wraps it. */
  public static Connection open(Address address, Setup setup) throws SQLException {
    BaseConnection physical = (BaseConnection) address.connect();
    try {
      SessionState state = SessionState.of(physical, address.startupOptions());
      Interceptor interceptor =
          new Interceptor(setup, new Session(physical, physical, state, address::connect));
      return new GuardedConnection(physical, interceptor, null, false, () -> {});
    } catch (SQLException | RuntimeException e) {
      try (physical) {
        throw e;
      }
    }
  }

  Interceptor interceptor() {
    return interceptor;
  }

  @Override
  PGConnection physical() {
    return followed().session().connection();
  }

  /**
   * Follows a wrapper that swaps the physical connection, as AWS's does on setReadOnly and a
   * failover.
   */
  private Interceptor followed() {
    Interceptor known = interceptor;
    try {
      BaseConnection physical =
          sessions == null || closed.get() ? null : delegate.unwrap(BaseConnection.class);
      if (sessions != null && physical != null && !physical.equals(known.session().connection())) {
        known = known.movedTo(sessions.of(physical));
        interceptor = known;
      }
    } catch (SQLException e) {
      Log.DRIVER.log(Level.DEBUG, "The connection is lost, which its next call will say", e);
    }
    return known;
  }

  @Override
  public Estimate estimate(String sql, @Nullable Object... values) throws SQLException {
    requireOpen();
    List<Parameter> parameters = new ArrayList<>();
    // A lone null arrives in place of the array.
    for (Object value : values == null ? new Object[1] : values) {
      parameters.add(Parameter.of(GuardedArray.unwrapped(value)));
    }
    return followed().estimate(sql, parameters);
  }

  @Override
  public List<Estimate> estimatePlans(List<String> plans) throws SQLException {
    return interceptor.estimatePlans(plans);
  }

  @Override
  public Optional<Estimate> lastEstimate() {
    return interceptor.borrower().lastEstimate();
  }

  @Override
  public void addListener(EstimateListener listener) {
    interceptor.borrower().addListener(listener);
  }

  @Override
  Statement wrap(Statement statement) {
    followed();
    return new GuardedStatement(statement, this);
  }

  @Override
  PreparedStatement wrap(PreparedStatement statement, String sql) {
    followed();
    return new GuardedPreparedStatement(statement, sql, this);
  }

  @Override
  CallableStatement wrap(CallableStatement statement, String sql) {
    followed();
    return new GuardedCallableStatement(statement, sql, this);
  }

  @Override
  Array wrap(Array array) throws SQLException {
    return new GuardedArray(array, this);
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    DatabaseMetaData real = delegate.getMetaData();
    GuardedMetaData known = metaData;
    if (known == null || !known.delegate.equals(real)) {
      known = new GuardedMetaData(real, this);
      metaData = known;
    }
    return known;
  }

  @Override
  public void commit() throws SQLException {
    interceptor.change(delegate::commit, SessionFollower.COMMIT);
  }

  @Override
  public void rollback() throws SQLException {
    interceptor.change(delegate::rollback, SessionFollower.ROLLBACK);
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    interceptor.change(
        () -> delegate.rollback(savepoint), new SessionChange.RollBackTo(nameOf(savepoint)));
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    return followed()
        .change(delegate::setSavepoint, made -> new SessionChange.MakeSavepoint(nameOf(made)));
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    return followed()
        .change(() -> delegate.setSavepoint(name), made -> new SessionChange.MakeSavepoint(name));
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    interceptor.change(
        () -> delegate.releaseSavepoint(savepoint),
        new SessionChange.ReleaseSavepoint(nameOf(savepoint)));
  }

  @Override
  public void setAutoCommit(boolean autoCommit) throws SQLException {
    interceptor.change(() -> delegate.setAutoCommit(autoCommit), null);
  }

  @Override
  public void setReadOnly(boolean readOnly) throws SQLException {
    delegate.setReadOnly(readOnly);
    followed();
  }

  @Override
  public void setSchema(String schema) throws SQLException {
    followed().change(() -> delegate.setSchema(schema), SessionChanges.ofSchema(schema));
    schemaWasSet = true;
  }

  /**
   * Returns the name that pgjdbc gives the server, or an empty one for a savepoint that it will
   * reject.
   */
  private static String nameOf(@Nullable Savepoint savepoint) {
    if (!(savepoint instanceof PSQLSavepoint own)) {
      return "";
    }
    try {
      return Quotes.unquotedName(own.getPGName());
    } catch (SQLException released) {
      return "";
    }
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    return interceptor.warnings().before(delegate.getWarnings());
  }

  @Override
  public void clearWarnings() throws SQLException {
    interceptor.warnings().clear();
    if (!isLoan) {
      interceptor.borrower().endLoan();
    }
    delegate.clearWarnings();
  }

  @Override
  public void endRequest() throws SQLException {
    endLoan();
    delegate.endRequest();
  }

  @Override
  public @Nullable String getClientInfo(String name) throws SQLException {
    String own = delegate.getClientInfo(name);
    return isOurs(name) ? clientInfo.get(name) : own;
  }

  /** Returns a copy: pgjdbc hands out its live object, which would keep an old estimate. */
  @Override
  public Properties getClientInfo() throws SQLException {
    Properties all = new Properties();
    all.putAll(delegate.getClientInfo());
    all.putAll(clientInfo.all());
    return all;
  }

  @Override
  public void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
    if (isOurs(name) && !closed.get()) {
      clientInfo.set(name, value);
    } else {
      delegate.setClientInfo(name, value);
    }
  }

  @Override
  public void setClientInfo(Properties properties) throws SQLClientInfoException {
    Thresholds limits = ClientInfo.limitsIn(properties);
    delegate.setClientInfo(properties);
    interceptor.borrower().setLimits(limits);
    clientInfo.set(ClientInfo.BUDGET_KEY, Options.among(properties).get(ClientInfo.BUDGET_KEY));
  }

  @Override
  public void close() throws SQLException {
    try {
      release();
    } finally {
      delegate.close();
    }
  }

  @Override
  public void abort(Executor executor) throws SQLException {
    delegate.abort(executor);
    release();
  }

  private void release() {
    if (closed.compareAndSet(false, true)) {
      endLoan();
      interceptor.close();
      if (schemaWasSet && isLoan) {
        // The pool may set it back, unseen.
        interceptor.session().state().settings().forget("search_path");
      }
      onClose.run();
      interceptor.session().state().database().keepAfterClose();
      interceptor.setup().model().release();
    }
  }

  private void endLoan() {
    interceptor.warnings().clear();
    interceptor.borrower().endLoan();
  }

  private void requireOpen() throws SQLException {
    if (closed.get() || delegate.isClosed()) {
      throw new SQLException("This connection has been closed.", "08003");
    }
  }

  private static boolean isOurs(@Nullable String name) {
    return name != null && name.startsWith(Option.PREFIX);
  }
}
