package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.Driver;
import org.postgresql.PGConnection;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.jdbc.PgConnection;
import org.postgresql.util.HostSpec;

class PoolTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String ALL = "SELECT * FROM item";

  /** The ways to put plancast and a pool together. */
  enum Layout {
    URL,
    BEAN_IN_POOL,
    WRAPPER_IN_POOL,
    AROUND_POOL,
    AROUND_POOL_OF_URL
  }

  @ParameterizedTest
  @EnumSource
  void nothingReachesTheNextBorrowerAndARefusalEvictsNothing(Layout layout) throws Exception {
    try (HikariDataSource pool = new HikariDataSource()) {
      DataSource source = arrange(layout, pool);
      int backend;
      Heard heard;
      try (Connection first = source.getConnection()) {
        backend = first.unwrap(PGConnection.class).getBackendPID();
        heard = Heard.on(first.unwrap(EstimatingConnection.class));
        refusal(first, ALL);
        first.setClientInfo("plancast.rejectRows", "off");
        first.setClientInfo("plancast.warnRows", "0");
        execute(first, ALL);
      }

      try (Connection second = source.getConnection()) {
        assertThat(second.unwrap(PGConnection.class).getBackendPID()).isEqualTo(backend);
        assertThat(second.unwrap(EstimatingConnection.class).lastEstimate()).isEmpty();
        assertThat(second.getClientInfo()).containsOnlyKeys("ApplicationName");
        assertThat((Throwable) second.getWarnings()).isNull();
        refusal(second, ALL);
      }
      assertThat(heard.verdicts()).containsExactly(Verdict.REJECTED, Verdict.WARNED);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AROUND_POOL", "AROUND_POOL_OF_URL"})
  void aroundAPoolALimitLastsTheWholeLoan(Layout layout) throws SQLException {
    try (HikariDataSource pool = new HikariDataSource();
        Connection connection = arrange(layout, pool).getConnection();
        CostScope scope = CostScope.open()) {
      connection.setClientInfo("plancast.rejectRows", "off");
      connection.clearWarnings();
      execute(connection, ALL);

      assertThat(scope.executions()).isEqualTo(1);
    }
  }

  @Test
  void connectionThatOnlySoundsPooledPassesNoLiftedLimitOn() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setMaximumPoolSize(1);
      pool.setDataSource(guarded(new CarpoolDataSource()));
      try (Connection first = pool.getConnection()) {
        first.setClientInfo("plancast.rejectRows", "off");
        execute(first, ALL);
      }
      try (Connection second = pool.getConnection()) {
        refusal(second, ALL);
      }
    }
  }

  @Test
  void optionsInAPoolsUrlComeBeforeThoseOfTheDataSourceAroundIt() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      PlancastDataSource source = (PlancastDataSource) arrange(Layout.AROUND_POOL_OF_URL, pool);
      source.setOptions(Map.of("rejectRows", "off", "warnRows", "0"));
      try (Connection connection = source.getConnection()) {
        refusal(connection, ALL);
        execute(connection, LOOKUP);
        assertThat((Throwable) connection.getWarnings()).isInstanceOf(EstimateWarning.class);
      }
    }
  }

  @Test
  void poolRollsBackATransactionThatFailedDuringPlanning() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource();
        Connection blocker = DB.plain()) {
      pool.setAutoCommit(false);
      pool.setConnectionInitSql("SET lock_timeout = 20; COMMIT");
      DataSource source = arrange(Layout.AROUND_POOL, pool);
      execute(blocker, "BEGIN; LOCK note");
      try (Connection first = source.getConnection()) {
        assertThatThrownBy(() -> execute(first, "SELECT * FROM note"))
            .hasFieldOrPropertyWithValue("SQLState", "55P03");
      }

      try (Connection second = source.getConnection()) {
        assertThat(value(second, LOOKUP)).isEqualTo("7");
      }
    }
  }

  @Test
  void returnedConnectionCannotReachItsSession() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      Connection stale = arrange(Layout.AROUND_POOL, pool).getConnection();
      EstimatingConnection typed = stale.unwrap(EstimatingConnection.class);
      Statement statement = stale.createStatement();
      stale.close();

      assertThatThrownBy(() -> typed.estimate(LOOKUP)).hasMessageContaining("closed");
      assertThatThrownBy(() -> statement.execute(ALL)).hasMessageContaining("closed");
    }
  }

  @Test
  void badOptionGivesTheConnectionBack() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      PlancastDataSource source = (PlancastDataSource) arrange(Layout.AROUND_POOL, pool);
      source.setOption("bound", "middle");

      assertThatThrownBy(source::getConnection).hasMessageContaining("plancast.bound must be");
      assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
      assertThat(source.unwrap(HikariDataSource.class)).isSameAs(pool);
    }
  }

  private static DataSource arrange(Layout layout, HikariDataSource pool) {
    pool.setMaximumPoolSize(1);
    switch (layout) {
      case URL, AROUND_POOL_OF_URL -> pool.setJdbcUrl(DB.url("plancast.rejectRows=500"));
      case AROUND_POOL -> pool.setJdbcUrl(DB.plainUrl(""));
      case BEAN_IN_POOL -> {
        pool.setDataSourceClassName(PlancastDataSource.class.getName());
        pool.addDataSourceProperty("url", DB.plainUrl("plancast.rejectRows=500"));
      }
      case WRAPPER_IN_POOL -> {
        PGSimpleDataSource plain = new PGSimpleDataSource();
        plain.setUrl(DB.plainUrl(""));
        pool.setDataSource(guarded(plain));
      }
    }
    return switch (layout) {
      case AROUND_POOL -> guarded(pool);
      case AROUND_POOL_OF_URL -> new PlancastDataSource(pool);
      default -> pool;
    };
  }

  private static DataSource guarded(DataSource target) {
    PlancastDataSource source = new PlancastDataSource(target);
    source.setOption("plancast.rejectRows", "500");
    return source;
  }

  /** It and its connections have "pool" in their class names, and pool nothing. */
  @SuppressWarnings("serial")
  private static final class CarpoolDataSource extends PGSimpleDataSource {
    @Override
    public Connection getConnection() throws SQLException {
      String url = DB.plainUrl("");
      HostSpec[] server = {new HostSpec("127.0.0.1", TestDatabase.port())};
      return new PgConnection(server, Driver.parseURL(url, null), url) {};
    }
  }
}
