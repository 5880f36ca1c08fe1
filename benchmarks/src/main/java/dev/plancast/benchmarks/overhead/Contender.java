package dev.plancast.benchmarks.overhead;

import com.p6spy.engine.spy.P6DataSource;
import dev.plancast.PlancastDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * One way to reach the server. All contenders wrap the same connections, because two server
 * processes never run equally fast.
 */
record Contender(String name, Wrapper wrapper, Map<String, String> options) {
  static final Contender PGJDBC = new Contender("pgjdbc", plain -> plain);

  /** Shows the noise. */
  static final Contender PGJDBC_AGAIN = new Contender("pgjdbc again", plain -> plain);

  static final Contender P6SPY = new Contender("P6Spy", Contender::p6spy);
  static final Contender DATASOURCE_PROXY =
      new Contender(
          "datasource-proxy",
          plain -> ProxyDataSourceBuilder.create(sourceOf(plain)).build().getConnection());
  static final Contender EXPLAIN_FIRST = new Contender("EXPLAIN first", ExplainFirst::around);

  @FunctionalInterface
  interface Wrapper {
    Connection around(Connection plain) throws SQLException;
  }

  Contender(String name, Wrapper wrapper) {
    this(name, wrapper, Map.of());
  }

  /**
   * Returns a pool as plancast with this contender's options wraps it, or as it is if there are
   * none.
   */
  DataSource around(DataSource pool) {
    PlancastDataSource source = new PlancastDataSource(pool);
    source.setOptions(options);
    return options.isEmpty() ? pool : source;
  }

  /** Returns plancast with a limit of a second, and otherwise its defaults. */
  static Contender guarded(String name, String model) {
    return plancast(name, Map.of("rejectMillis", "1000", "model", model));
  }

  static Contender plancast(String name, Map<String, String> options) {
    return new Contender(
        name,
        plain -> {
          PlancastDataSource source = new PlancastDataSource(sourceOf(plain));
          options.forEach(source::setOption);
          return source.getConnection();
        },
        options);
  }

  /**
   * Loads timed code anew, so that the JIT sees one driver at each call, as in an application.
   * Shared code would slow plain pgjdbc down to the wrappers' pace.
   */
  static <T> T freshCopy(Class<? extends T> code, Class<T> type)
      throws IOException, ReflectiveOperationException {
    try (InputStream in = code.getResourceAsStream(code.getSimpleName() + ".class")) {
      byte[] bytes = Objects.requireNonNull(in).readAllBytes();
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return type.cast(copy.getDeclaredConstructor().newInstance());
    }
  }

  /** Its logging is off. */
  private static Connection p6spy(Connection plain) throws SQLException {
    System.setProperty("p6spy.config.modulelist", "com.p6spy.engine.spy.P6SpyFactory");
    System.setProperty("p6spy.config.appender", "com.p6spy.engine.spy.appender.StdoutLogger");
    System.setProperty("p6spy.config.jmx", "false");
    return new P6DataSource(sourceOf(plain)).getConnection();
  }

  @SuppressWarnings("serial")
  private static DataSource sourceOf(Connection connection) {
    return new PGSimpleDataSource() {
      @Override
      public Connection getConnection() {
        return connection;
      }
    };
  }
}
