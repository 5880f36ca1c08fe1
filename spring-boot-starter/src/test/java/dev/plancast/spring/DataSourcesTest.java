package dev.plancast.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.EstimateListener;
import dev.plancast.Execution;
import dev.plancast.Limits;
import dev.plancast.spring.internal.PlancastEndpoint;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/** An application with many data sources of its own. */
class DataSourcesTest {
  private static final List<String> HEARD = new CopyOnWriteArrayList<>();
  private static ConfigurableApplicationContext context;

  static class Beans {
    @Value("${spring.datasource.url}")
    String url;

    @Bean
    @Primary
    HikariDataSource pool() {
      return poolFor(url);
    }

    @Bean
    DataSource prefixed() {
      return new DriverManagerDataSource(url.replace("jdbc:", "jdbc:plancast:"));
    }

    @Bean
    DataSource lazy() {
      return new LazyConnectionDataSourceProxy(new DriverManagerDataSource(url));
    }

    @Bean
    DataSource lazyOverPool(HikariDataSource pool) {
      return new LazyConnectionDataSourceProxy(pool);
    }

    @Bean
    DataSource router(HikariDataSource pool) {
      AbstractRoutingDataSource router =
          new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
              return "only";
            }
          };
      router.setTargetDataSources(Map.of("only", pool));
      return router;
    }

    /** Wraps each connection, as one that sets a tenant or traces does. */
    @Bean
    DataSource decorator(HikariDataSource pool) {
      return new DelegatingDataSource(pool) {
        @Override
        public Connection getConnection() throws SQLException {
          return (Connection) new ProxyFactory(super.getConnection()).getProxy();
        }
      };
    }

    @Bean
    DataSource excluded() {
      return poolFor(url);
    }

    @Bean
    DataSource h2() {
      return poolFor("jdbc:h2:mem:other");
    }

    /** Needs a data source, as one that writes to a table does. */
    @Bean
    EstimateListener listener(@Qualifier("pool") DataSource pool) {
      return new EstimateListener() {
        @Override
        public void onEstimate(Execution execution) {
          HEARD.add(execution.sql());
        }
      };
    }

    private static HikariDataSource poolFor(String url) {
      HikariDataSource pool = new HikariDataSource();
      pool.setJdbcUrl(url);
      pool.setMaximumPoolSize(2);
      return pool;
    }
  }

  @BeforeAll
  static void start() {
    context =
        Applications.withJdbc(
            List.of(Beans.class),
            "spring.flyway.enabled=false",
            "plancast.excluded-data-sources=excluded");
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @ParameterizedTest
  @CsvSource({
    "pool,1",
    "prefixed,1",
    "lazy,1",
    "lazyOverPool,1",
    "router,1",
    "decorator,1",
    "excluded,0",
    "h2,0"
  })
  void aListenerBeanHearsEachStatementToPostgresOnce(String name, int times) {
    HEARD.clear();
    JdbcTemplate jdbc = new JdbcTemplate(context.getBean(name, DataSource.class));

    assertThat(jdbc.queryForObject("SELECT 7", int.class)).isEqualTo(7);
    assertThat(HEARD).hasSize(times);
  }

  @Test
  void aLazyConnectionStaysLazy() throws SQLException {
    DataSource lazy = context.getBean("lazyOverPool", DataSource.class);
    new JdbcTemplate(lazy).execute("SELECT 1");

    try (Connection connection = lazy.getConnection()) {
      connection.setReadOnly(true);
      HikariDataSource pool = context.getBean("pool", HikariDataSource.class);
      assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
    }
  }

  /** On a busy machine the second connection may come too late, so there are several tries. */
  @Test
  @SuppressWarnings("try") // The block is needed only for its scope.
  void aCancelFindsOutThroughThePoolThatItsStatementWaitedForALock() throws SQLException {
    JdbcTemplate jdbc = new JdbcTemplate(context.getBean("pool", DataSource.class));
    try (Connection holder = context.getBean("excluded", DataSource.class).getConnection();
        Statement lock = holder.createStatement();
        Limits.Block block = Limits.inherited().cancelMillis(200).open()) {
      lock.execute("SELECT pg_advisory_lock(1)");

      assertThat(
              Stream.generate(
                      () -> catchThrowable(() -> jdbc.execute("SELECT pg_advisory_lock(1)")))
                  .limit(20)
                  .anyMatch(failure -> failure.getMessage().contains("while it waited for a lock")))
          .isTrue();
    }
  }

  @Test
  void theEndpointIsAbsentUntilItIsExposed() {
    assertThat(context.getBeansOfType(PlancastEndpoint.class)).isEmpty();
  }

  @Test
  void theSwitchLeavesTheDataSourceAsItIs() {
    try (ConfigurableApplicationContext off =
        Applications.withJdbc(
            "plancast.enabled=false", "plancast.model=missing", "spring.flyway.enabled=false")) {
      assertThat(off.getBean(DataSource.class)).isExactlyInstanceOf(HikariDataSource.class);
    }
  }
}
