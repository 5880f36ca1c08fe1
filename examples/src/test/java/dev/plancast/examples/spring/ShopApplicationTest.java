package dev.plancast.examples.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.CostScope;
import dev.plancast.QueryRejectedException;
import dev.plancast.examples.Output;
import dev.plancast.examples.ShopDatabase;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

class ShopApplicationTest {

  private static final String URL = "--spring.datasource.url=";

  @Test
  void migratesAnEmptyDatabaseAndGuardsItByPropertiesAlone() throws Throwable {
    String url = ShopDatabase.empty().url();

    assertThat(Output.of(() -> ShopApplication.main(URL + url, "Oslo", "Lima")).printed())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("Oslo: 150 purchases"),
            line -> assertThat(line).startsWith("Lima: ").contains("plancast.rejectRows=10000"));
  }

  @Test
  void flywayPassesTheGuardByWithAUrlOfItsOwn() {
    ShopDatabase shop = ShopDatabase.empty();

    try (CostScope scope = CostScope.open();
        ConfigurableApplicationContext context =
            start(URL + shop.url(), "--spring.flyway.url=" + shop.plainUrl())) {
      assertThat(context.getBean(Purchases.class).totalsIn("Oslo")).hasSize(150);
      assertThat(scope.executions()).isOne();
    }
  }

  @Test
  void aTransactionCarriesOnAfterARefusalAndRaisesNoWarning() {
    try (ConfigurableApplicationContext context = start(URL + ShopDatabase.filled().url())) {
      JdbcTemplate jdbc = new JdbcTemplate(context.getBean(DataSource.class));
      jdbc.setIgnoreWarnings(false);

      context
          .getBean(TransactionTemplate.class)
          .executeWithoutResult(
              transaction -> {
                jdbc.update("DELETE FROM purchase WHERE id = ?", 1);
                assertThatThrownBy(() -> jdbc.update("DELETE FROM purchase"))
                    .isInstanceOf(DataAccessResourceFailureException.class)
                    .hasCauseInstanceOf(QueryRejectedException.class);
                jdbc.update("DELETE FROM purchase WHERE id = ?", 2);
              });

      assertThat(jdbc.queryForObject("SELECT count(*) FROM purchase", int.class)).isEqualTo(29_998);
    }
  }

  private static ConfigurableApplicationContext start(String... properties) {
    return SpringApplication.run(ShopApplication.class, properties);
  }
}
