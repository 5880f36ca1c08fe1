package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import javax.net.SocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Connections share plans only if they reach the same server, and see the same rows there. */
public class IdentityTest {
  private static final String LIMIT = "plancast.rejectRows=500";
  private static final String DOCUMENTS =
      """
      CREATE TABLE doc AS
        SELECT i AS id, CASE WHEN i <= 5 THEN 1 ELSE 2 END AS tenant FROM generate_series(1, 3000) i;
      ANALYZE doc;
      """;
  private static final String OWN_ROWS = "tenant = current_setting('app.tenant')::int";
  private static final TestDatabase WITH_VIEW =
      TestDatabase.create(DOCUMENTS + "CREATE VIEW mine AS SELECT * FROM doc WHERE " + OWN_ROWS);

  @Test
  void tenantsThatDifferOnlyInStartupOptionsAreJudgedApart() throws SQLException {
    try (Connection small = WITH_VIEW.connect(LIMIT + "&options=-c app.tenant%3D1");
        Connection large = WITH_VIEW.connect(LIMIT + "&options=-c app.tenant%3D2")) {
      assertOnlyTheLargeIsRefused(small, large, "SELECT * FROM mine");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE VIEW mine AS SELECT * FROM doc WHERE " + OWN_ROWS,
        "CREATE FUNCTION me() RETURNS int STABLE LANGUAGE plpgsql"
            + " AS $$BEGIN RETURN CURRENT_SETTING('app.tenant'); END$$;"
            + " CREATE VIEW mine AS SELECT * FROM doc WHERE tenant = me()",
        "ALTER TABLE doc RENAME TO mine; ALTER TABLE mine ENABLE ROW LEVEL SECURITY;"
            + " CREATE ROLE tenants; GRANT SELECT ON mine TO tenants;"
            + " CREATE POLICY own ON mine USING ("
            + OWN_ROWS
            + ")"
      })
  void tenantsBeneathADataSourceAreJudgedApart(String schema) throws SQLException {
    TestDatabase database = TestDatabase.create(DOCUMENTS + schema);
    String role = schema.contains("POLICY") ? " -c role=tenants" : "";
    try (Connection small = beneathDataSource(database, "-c app.tenant=1" + role);
        Connection large = beneathDataSource(database, "-c app.tenant=2" + role)) {
      assertOnlyTheLargeIsRefused(small, large, "SELECT * FROM mine");
    }
  }

  @Test
  void tenantsBeneathADataSourceAreJudgedApartWhereOnlyTheStatementReadsTheSetting()
      throws SQLException {
    TestDatabase database = TestDatabase.create(DOCUMENTS);
    try (Connection small = beneathDataSource(database, "-c app.tenant=1");
        Connection large = beneathDataSource(database, "-c app.tenant=2")) {
      assertOnlyTheLargeIsRefused(small, large, "SELECT * FROM doc WHERE " + OWN_ROWS);
    }
  }

  @Test
  void serversBehindOneAddressAreJudgedApart() throws Exception {
    try (EmbeddedPostgres other =
            EmbeddedPostgres.builder().setPGStartupWait(Duration.ofMinutes(1)).start();
        Connection plain = other.getPostgresDatabase().getConnection()) {
      execute(plain, "CREATE DATABASE " + WITH_VIEW.name());
      String through = "&socketFactory=" + ToPort.class.getName() + "&socketFactoryArg=";
      try (Connection small = WITH_VIEW.connect(LIMIT + through + other.getPort());
          Connection large = WITH_VIEW.connect(LIMIT + through + TestDatabase.port());
          Connection setUp = other.getDatabase("postgres", WITH_VIEW.name()).getConnection()) {
        execute(setUp, "CREATE TABLE doc AS SELECT 1 AS id, 1 AS tenant; ANALYZE doc");

        assertOnlyTheLargeIsRefused(small, large, "SELECT * FROM doc");
      }
    }
  }

  @Test
  void twoAddressesOfOneServerShareItsSlots() throws Exception {
    String oneSlot = "plancast.heavyMillis=0&plancast.heavySlots=1&plancast.heavyWaitMillis=0";
    try (Connection locker = WITH_VIEW.plain();
        Connection first = WITH_VIEW.connect(oneSlot);
        Connection second =
            DriverManager.getConnection(WITH_VIEW.url(oneSlot).replace("127.0.0.1", "localhost"))) {
      execute(locker, "SELECT pg_advisory_lock(1)");
      Background holder = Background.start(() -> value(first, "SELECT pg_advisory_lock(1)"));
      WITH_VIEW.awaitLockWaiter();

      assertThatThrownBy(() -> value(second, "SELECT count(*) FROM doc"))
          .hasFieldOrPropertyWithValue("SQLState", "54L03");
      execute(locker, "SELECT pg_advisory_unlock(1)");
      assertThat(holder.failure()).isNull();
    }
  }

  private static void assertOnlyTheLargeIsRefused(Connection small, Connection large, String sql)
      throws SQLException {
    for (int round = 0; round < 3; round++) {
      assertThat(value(small, sql)).isEqualTo("1");
      assertThatThrownBy(() -> value(large, sql)).isInstanceOf(QueryRejectedException.class);
    }
  }

  private static Connection beneathDataSource(TestDatabase database, String options)
      throws SQLException {
    PGSimpleDataSource plain = new PGSimpleDataSource();
    plain.setUrl(database.plainUrl(""));
    plain.setOptions(options);
    try (PlancastDataSource source = new PlancastDataSource(plain)) {
      source.setOption("rejectRows", "500");
      return source.getConnection();
    }
  }

  /** Picks the local server by its argument, whatever the URL says, as cloud connectors do. */
  public static final class ToPort extends SocketFactory {
    private final InetSocketAddress server;

    public ToPort(String port) {
      server = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    }

    @Override
    public Socket createSocket() {
      return new Socket() {
        @Override
        public void connect(SocketAddress ignored, int timeout) throws IOException {
          super.connect(server, timeout);
        }
      };
    }

    @Override
    public Socket createSocket(String host, int port) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
      throw new UnsupportedOperationException();
    }
  }
}
