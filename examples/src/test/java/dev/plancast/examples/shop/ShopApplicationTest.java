package dev.plancast.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.Limits;
import dev.plancast.QueryRejectedException;
import dev.plancast.StatementSummary;
import dev.plancast.StatementTable;
import dev.plancast.examples.ShopDatabase;
import dev.plancast.spring.QueryRejectedDataAccessException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.JdbcTemplate;

class ShopApplicationTest {
  private static final String URL = "--spring.datasource.url=";
  private static final Pattern ADVICE =
      Pattern.compile("<code>(plancast.rejectMillis=\\d+)</code>");
  private static final String RUNAWAY = "/report?customers=150";

  @Test
  void thePageLeadsToALimitThatStopsTheRunawayAndNothingElse() throws Exception {
    String url = URL + ShopDatabase.empty().plainUrl();
    String page;
    try (ConfigurableApplicationContext shop = start(url)) {
      StatementTable.get().reset();
      // The page names no limit until it has seen a hundred runs.
      while (StatementTable.get().statements().stream().mapToLong(StatementSummary::runs).sum()
          < 100) {
        assertThat(get(shop, "/spending?city=Oslo").body()).isEqualTo("597");
      }
      assertThat(get(shop, RUNAWAY).statusCode()).isEqualTo(200);
      page = get(shop, "/actuator/plancast/page").body();
    }

    assertThat(section(page, "costliest")).contains("at ShopController.report(");
    assertThat(section(page, "repeats")).contains("from purchase", "at Customer.spent(");
    Matcher advice = ADVICE.matcher(section(page, "limits"));
    assertThat(advice.find()).isTrue();

    try (ConfigurableApplicationContext shop = start(url, "--" + advice.group(1))) {
      assertThat(get(shop, RUNAWAY).body()).contains("Ask for less at once.");
      assertThat(get(shop, "/report?customers=2").statusCode()).isEqualTo(200);
      assertThat(get(shop, "/spending?city=Oslo").body()).isEqualTo("597");
      assertALazyLoadIsRefusedWithTheSameException(shop);
    }
  }

  @Test
  void theManualsPropertiesStopARunawayAndServeThePage() throws Exception {
    try (ConfigurableApplicationContext shop =
        start("--spring.profiles.active=guarded", URL + ShopDatabase.empty().plainUrl())) {
      JdbcTemplate jdbc = shop.getBean(JdbcTemplate.class);

      assertThatThrownBy(
              () -> jdbc.execute("SELECT count(*) FROM purchase a, purchase b, purchase c"))
          .isInstanceOf(QueryRejectedDataAccessException.class);
      assertThat(get(shop, "/spending?city=Oslo").body()).isEqualTo("597");
      assertThat(get(shop, "/actuator/plancast/page").body()).contains("purchase a, purchase b");
    }
  }

  @Test
  void withoutTheStarterTheUrlsPrefixGuardsTheApplication() {
    ShopDatabase database = ShopDatabase.empty();
    try (ConfigurableApplicationContext shop =
        start(
            "--spring.profiles.active=prefix",
            "--spring.main.web-application-type=none",
            URL + database.url(),
            "--spring.flyway.url=" + database.plainUrl())) {
      JdbcTemplate jdbc = shop.getBean(JdbcTemplate.class);
      jdbc.setIgnoreWarnings(false);

      assertThatThrownBy(() -> jdbc.update("DELETE FROM purchase"))
          .isInstanceOf(DataAccessResourceFailureException.class)
          .hasCauseInstanceOf(QueryRejectedException.class);
      assertThat(jdbc.queryForObject("SELECT count(*) FROM purchase", int.class)).isEqualTo(30_000);
    }
  }

  private static void assertALazyLoadIsRefusedWithTheSameException(
      ConfigurableApplicationContext shop) {
    try (EntityManager entities = shop.getBean(EntityManagerFactory.class).createEntityManager();
        Limits.Block few = Limits.inherited().rejectRows(10).open()) {
      Customer customer = entities.find(Customer.class, 1);
      assertThatThrownBy(customer::spent).isInstanceOf(QueryRejectedDataAccessException.class);
    }
  }

  private static ConfigurableApplicationContext start(String... properties) {
    return SpringApplication.run(
        ShopApplication.class,
        Stream.concat(Stream.of("--server.port=0"), Stream.of(properties)).toArray(String[]::new));
  }

  private static HttpResponse<String> get(ConfigurableApplicationContext shop, String path)
      throws Exception {
    String port = shop.getEnvironment().getProperty("local.server.port");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  private static String section(String page, String id) {
    int start = page.indexOf("<section id=\"" + id);
    return page.substring(start, page.indexOf("</section>", start));
  }
}
