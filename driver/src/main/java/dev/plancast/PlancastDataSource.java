package dev.plancast;

import dev.plancast.internal.intercept.ConnectionSource;
import dev.plancast.internal.intercept.RequestedOptions;
import dev.plancast.internal.intercept.Setup;
import dev.plancast.internal.option.Address;
import dev.plancast.internal.option.Option;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Estimates and guards the connections of another data source, inside or outside a pool. Around a
 * pool, a borrower's limits and last estimate end with the loan.
 *
 * <p>It is also a bean that connects by itself, for configuration by properties alone. Threads may
 * share one, and a change applies to the connections handed out after it.
 */
public final class PlancastDataSource implements DataSource, AutoCloseable {

  private final @Nullable DataSource target;
  private final Map<String, String> options = new ConcurrentHashMap<>();
  private final List<EstimateListener> listeners = new CopyOnWriteArrayList<>();
  private volatile @Nullable AdmissionPolicy policy;
  private volatile @Nullable String url;
  private volatile @Nullable String user;
  private volatile @Nullable String password;
  private volatile int loginTimeout;
  private volatile @Nullable PrintWriter logWriter;
  private final ConnectionSource source = new ConnectionSource();

  /** Makes a data source that opens a new connection to {@link #setUrl} each time. */
  public PlancastDataSource() {
    this.target = null;
  }

  /** Wraps a data source whose connections are pgjdbc's, or unwrap to pgjdbc's. */
  public PlancastDataSource(DataSource target) {
    this.target = Objects.requireNonNull(target, "target");
  }

  /** Sets an option, with or without its {@code plancast.} prefix. It is checked at connect. */
  public void setOption(String name, String value) {
    options.put(name.startsWith(Option.PREFIX) ? name : Option.PREFIX + name, value);
  }

  /** Sets several options, as {@link #setOption} does. */
  public void setOptions(Map<String, String> options) {
    options.forEach(this::setOption);
  }

  /** Adds a listener, beside those that {@code plancast.listeners} names. */
  public void addListener(EstimateListener listener) {
    listeners.add(Objects.requireNonNull(listener, "listener"));
  }

  /** Sets the policy, in place of the one that {@code plancast.policy} names. */
  public void setPolicy(@Nullable AdmissionPolicy policy) {
    this.policy = policy;
  }

  /** Sets a URL with either driver's prefix. Options in it come before all others. */
  public void setUrl(String url) {
    if (target != null) {
      throw new IllegalStateException("Set the URL on the data source that this one wraps");
    }
    this.url = url;
  }

  /** Returns the URL that was set, if any. */
  public @Nullable String getUrl() {
    return url;
  }

  /** Sets the role for {@link #setUrl}. */
  public void setUser(@Nullable String user) {
    this.user = user;
  }

  /** Sets the role, under the name that Spring Boot uses. */
  public void setUsername(@Nullable String user) {
    setUser(user);
  }

  /** Returns the role that was set, if any. */
  public @Nullable String getUsername() {
    return user;
  }

  /** Sets the password for {@link #setUrl}. */
  public void setPassword(@Nullable String password) {
    this.password = password;
  }

  @Override
  public Connection getConnection() throws SQLException {
    return target == null ? connect(user, password) : wrap(target.getConnection());
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    return target == null ? connect(user, password) : wrap(target.getConnection(user, password));
  }

  /**
   * Guards a connection from elsewhere with this data source's options, listeners and policy. It
   * must unwrap to pgjdbc's. If this throws, the connection is closed.
   */
  public Connection wrap(Connection connection) throws SQLException {
    return source.guard(
        connection, this::unguarded, new RequestedOptions(options, listeners, policy));
  }

  private Connection unguarded() throws SQLException {
    if (target == null) {
      throw new SQLException("This data source wraps no other");
    }
    return target.getConnection();
  }

  /**
   * Checks the options that were set and starts to load their model, without connecting. A mistake
   * then shows at start-up, and the first statement is less likely to wait for the model.
   */
  public void validate() throws SQLException {
    RequestedOptions requested = new RequestedOptions(options, listeners, policy);
    String to = url;
    RequestedOptions all =
        to == null
            ? requested
            : RequestedOptions.of(Address.of(to, null).options()).over(requested);
    try (Setup setup = Setup.of(all)) {
      setup.model().startLoading();
    }
  }

  private Connection connect(@Nullable String user, @Nullable String password) throws SQLException {
    String to = url;
    if (to == null) {
      throw new SQLException(
          "PlancastDataSource has no database: set its url, or give it a DataSource", "08001");
    }
    Address address = Address.of(to, user, password, loginTimeout);
    RequestedOptions requested =
        RequestedOptions.of(address.options())
            .over(new RequestedOptions(options, listeners, policy));
    return source.guard(address.connect(), address::connect, requested);
  }

  /** Lets go of the model, and closes the wrapped data source if it can be, as a pool can. */
  @Override
  public void close() throws SQLException {
    source.close();
    if (target instanceof AutoCloseable pool) {
      try {
        pool.close();
      } catch (SQLException | RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new SQLException("The wrapped data source failed to close", e);
      }
    }
  }

  @Override
  public int getLoginTimeout() throws SQLException {
    return target == null ? loginTimeout : target.getLoginTimeout();
  }

  @Override
  public void setLoginTimeout(int seconds) throws SQLException {
    loginTimeout = seconds;
    if (target != null) {
      target.setLoginTimeout(seconds);
    }
  }

  @Override
  public @Nullable PrintWriter getLogWriter() throws SQLException {
    return target == null ? logWriter : target.getLogWriter();
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter out) throws SQLException {
    logWriter = out;
    if (target != null) {
      target.setLogWriter(out);
    }
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.plancast");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (type.isInstance(this)) {
      return type.cast(this);
    }
    if (target == null) {
      throw new SQLException("Cannot unwrap to " + type.getName());
    }
    return type.isInstance(target) ? type.cast(target) : target.unwrap(type);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return type.isInstance(this)
        || (target != null && (type.isInstance(target) || target.isWrapperFor(type)));
  }
}
