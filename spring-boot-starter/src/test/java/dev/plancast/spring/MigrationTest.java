package dev.plancast.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.QueryRejectedException;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class MigrationTest {
  private static final String LIMIT = "plancast.reject-rows=1000";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spring.flyway.user=postgres",
        "spring.flyway.enabled=false spring.liquibase.enabled=true",
        "spring.flyway.enabled=false spring.sql.init.mode=always"
            + " spring.sql.init.schema-locations=classpath:db/migration/V1__items.sql"
      })
  void aMigrationRunsUnguardedAndWhatFollowsItDoesNot(String tool) {
    try (ConfigurableApplicationContext context =
        Applications.withJdbc((tool + " " + LIMIT).split(" "))) {
      assertFilledAndGuarded(context);
    }
  }

  @Test
  void flywayRunsUnguardedAfterTheStartToo() {
    try (ConfigurableApplicationContext context =
        Applications.withJdbc(LIMIT, "spring.flyway.clean-disabled=false")) {
      Flyway flyway = context.getBean(Flyway.class);
      flyway.clean();

      assertThat(flyway.migrate().migrationsExecuted).isOne();
      assertFilledAndGuarded(context);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void migrationsAreGuardedOnRequest(boolean flyway) {
    assertThatThrownBy(
            () ->
                Applications.withJdbc(
                    LIMIT,
                    "plancast.guard-migrations=true",
                    "spring.flyway.enabled=" + flyway,
                    "spring.liquibase.enabled=" + !flyway))
        .hasRootCauseInstanceOf(QueryRejectedException.class);
  }

  private static void assertFilledAndGuarded(ConfigurableApplicationContext context) {
    JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
    assertThat(jdbc.queryForObject("SELECT count(*) FROM item", int.class)).isEqualTo(5000);
    assertThatThrownBy(() -> jdbc.execute("TABLE item"))
        .isInstanceOf(QueryRejectedDataAccessException.class);
  }
}
