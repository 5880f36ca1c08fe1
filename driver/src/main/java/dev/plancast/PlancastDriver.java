package dev.plancast;

import dev.plancast.internal.intercept.GuardedConnection;
import dev.plancast.internal.intercept.RequestedOptions;
import dev.plancast.internal.intercept.Setup;
import dev.plancast.internal.observe.monitor.JmxRegistration;
import dev.plancast.internal.option.Address;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for {@code jdbc:plancast:postgresql:} URLs. It takes the {@code plancast.} options and
 * hands all else to pgjdbc. Threads may share one.
 */
public final class PlancastDriver implements Driver {

  static {
    try {
      DriverManager.registerDriver(new PlancastDriver(), JmxRegistration::unregister);
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Makes a driver. {@link DriverManager} finds one by itself. */
  public PlancastDriver() {}

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    // The rest of the prefix is checked later, for a better message than "no suitable driver".
    if (!required(url).startsWith(Address.PLANCAST)) {
      return null;
    }
    Address address = Address.of(url, info);
    try (Setup setup = Setup.of(RequestedOptions.of(address.options()))) {

      return GuardedConnection.open(address, setup);
    }
  }

  @Override
  public boolean acceptsURL(String url) throws SQLException {
    return required(url).startsWith(Address.PLANCAST_POSTGRESQL);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info)
      throws SQLException {
    Address address =
        Address.of(url != null && acceptsURL(url) ? url : Address.PLANCAST_POSTGRESQL, info);
    Map<String, String> given = Options.withSystemProperties(address.options());
    List<DriverPropertyInfo> all = new ArrayList<>();
    for (Option<?> option : Option.ALL) {
      all.add(option.describe(given));
    }
    all.addAll(address.describe());
    return all.toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return 0;
  }

  @Override
  public int getMinorVersion() {
    return 1;
  }

  /** Returns false, as pgjdbc does. */
  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.plancast");
  }

  private static String required(@Nullable String url) throws SQLException {
    if (url == null) {
      throw new SQLException("The URL is null", "08001");
    }
    return url;
  }
}
