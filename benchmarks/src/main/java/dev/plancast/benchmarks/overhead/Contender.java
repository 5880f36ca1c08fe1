package dev.plancast.benchmarks.overhead;

import com.p6spy.engine.spy.P6DataSource;
import dev.plancast.PlancastDataSource;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.postgresql.ds.PGSimpleDataSource;

/** One way to reach the server, with a copy of the timed code to itself. */
record Contender(String name, Connection connection, Chores chores) {

  /** All wrap the same connection, because two server processes never run equally fast. */
  static List<Contender> around(Connection plain, String model)
      throws IOException, ReflectiveOperationException, SQLException {
    System.setProperty("p6spy.config.modulelist", "com.p6spy.engine.spy.P6SpyFactory");
    System.setProperty("p6spy.config.appender", "com.p6spy.engine.spy.appender.StdoutLogger");
    System.setProperty("p6spy.config.jmx", "false");
    DataSource source = sourceOf(plain);
    PlancastDataSource plancast = new PlancastDataSource(source);
    plancast.setOption("rejectMillis", "60000");
    plancast.setOption("model", model);
    return List.of(
        of("pgjdbc", plain),
        of("pgjdbc again", plain),
        of("plancast, guard on", plancast.getConnection()),
        of("P6Spy, logging off", new P6DataSource(source).getConnection()),
        of("datasource-proxy", ProxyDataSourceBuilder.create(source).build().getConnection()),
        of("EXPLAIN first", ExplainFirst.around(plain)));
  }

  private static Contender of(String name, Connection connection)
      throws IOException, ReflectiveOperationException {
    return new Contender(name, connection, Chores.fresh());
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
