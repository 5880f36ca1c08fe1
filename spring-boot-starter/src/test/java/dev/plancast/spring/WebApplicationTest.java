package dev.plancast.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.EstimatingConnection;
import dev.plancast.StatementTable;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.samples.store.Catalogue;
import org.springframework.samples.store.Inventory;
import org.springframework.samples.store.Items;
import org.springframework.samples.store.Prices;
import org.springframework.samples.store.StoreApplication;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.transaction.support.TransactionTemplate;

/** One application with JPA, Flyway and the actuator, whose migration is over its limit. */
class WebApplicationTest {
  private static ConfigurableApplicationContext context;

  @BeforeAll
  static void start() {
    context =
        SpringApplication.run(
            StoreApplication.class,
            Applications.arguments(
                "spring.datasource.url=" + Applications.newUrl(),
                "plancast.reject-rows=1000",
                "logging.level.dev.plancast.cost=warn",
                "management.endpoint.health.show-details=always",
                "management.endpoints.web.exposure.include=health,plancast"));
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @Test
  void runsOnTheSpringBootThatTheBuildAskedFor() {
    assertThat(SpringBootVersion.getVersion())
        .startsWith(System.getProperty("plancast.test.boot", "4."));
  }

  static Stream<Named<ThrowingCallable>> refusedCalls() {
    return Stream.of(
        named("JdbcTemplate", () -> bean(JdbcTemplate.class).update("UPDATE item SET price = 0")),
        named(
            "JdbcTemplate's batch",
            () -> bean(JdbcTemplate.class).batchUpdate("delete from item where id = 1")),
        named("JdbcClient", () -> bean(JdbcClient.class).sql("TABLE item").query().listOfRows()),
        named("a policy", () -> bean(JdbcTemplate.class).execute("SELECT trunc(1.5)")),
        named("a repository's own template", () -> bean(Prices.class).all()),
        named("Spring Data", () -> bean(Items.class).findAll()),
        named("the EntityManager in a service", () -> bean(Inventory.class).all()),
        named("the flush at commit", () -> bean(Inventory.class).removeAtCommit(1)));
  }

  @ParameterizedTest
  @MethodSource("refusedCalls")
  void aRefusalIsOneExceptionAndOneLineOfTheLog(ThrowingCallable call) {
    assertThat(
            logOf(
                () ->
                    assertThatThrownBy(call)
                        .isInstanceOfSatisfying(
                            QueryRejectedDataAccessException.class,
                            e -> assertThat(e.rejection().getSQLState()).isEqualTo("54L01"))))
        .singleElement()
        .asString()
        .startsWith("Refused: ");
    assertThat(bean(Items.class).count()).isEqualTo(5000);
  }

  @Test
  void theLogNamesTheApplicationsLine() {
    assertThat(logOf(() -> assertThatThrownBy(bean(Inventory.class)::all)))
        .singleElement()
        .asString()
        .contains(" at org.springframework.samples.store.Inventory.all(Inventory.java:");
  }

  @Test
  void theLogNamesTheRouteAndNotItsValues() {
    assertThat(
            logOf(
                () ->
                    assertThatCode(() -> http("GET", "../catalogue/winter"))
                        .doesNotThrowAnyException()))
        .singleElement()
        .asString()
        .contains(" in /catalogue/{season} [fingerprint ")
        .doesNotContain("winter");
  }

  @Test
  void theLogNamesAScheduledJobAndItsTrace() throws Exception {
    Runnable job = new ScheduledMethodRunnable(bean(Catalogue.class), "print");
    try (MDC.MDCCloseable trace = MDC.putCloseable("traceId", "4bf92f35")) {
      assertThat(logOf(() -> assertThatThrownBy(job::run)))
          .singleElement()
          .asString()
          .contains(" in job Catalogue.print, trace 4bf92f35 ");
    }
  }

  @Test
  void healthAndAMeterSayWhyTheGuardIsDegradedAndTheApplicationStaysUp() throws Exception {
    for (int i = 0; i < 200; i++) {
      bean(JdbcTemplate.class).execute("DO 'BEGIN END'");
    }

    HttpResponse<String> health = http("GET", "health");
    assertThat(health.statusCode()).isEqualTo(200);
    assertThat(http("GET", "health/plancast").body())
        .contains("\"DEGRADED\"", "unestimated: 100% of recent statements");
    assertThat(
            bean(MeterRegistry.class)
                .get("plancast.degraded")
                .tag("reason", "unestimated")
                .gauge()
                .value())
        .isOne();
  }

  @Test
  void otherErrorsAreTranslatedAsBefore() {
    assertThatThrownBy(() -> bean(JdbcTemplate.class).update("INSERT INTO item VALUES (1, 1)"))
        .isInstanceOf(DuplicateKeyException.class);
  }

  @Test
  void aTransactionCarriesOnAfterARefusal() {
    JdbcTemplate jdbc = bean(JdbcTemplate.class);
    bean(TransactionTemplate.class)
        .executeWithoutResult(
            transaction -> {
              jdbc.update("UPDATE item SET price = -1 WHERE id = 4000");
              assertThatThrownBy(() -> jdbc.update("UPDATE item SET price = -1"))
                  .isInstanceOf(QueryRejectedDataAccessException.class);
              jdbc.update("UPDATE item SET price = -1 WHERE id = 4001");
            });

    assertThat(jdbc.queryForObject("SELECT count(*) FROM item WHERE price < 0", int.class))
        .isEqualTo(2);
  }

  @Test
  void thePoolKeepsItsClassItsSettingsItsMetersAndItsHealthCheck() throws Exception {
    HikariDataSource pool = bean(HikariDataSource.class);
    MeterRegistry meters = bean(MeterRegistry.class);

    assertThat(pool.getJdbcUrl()).startsWith("jdbc:postgresql:");
    assertThat(pool.getMaximumPoolSize()).isEqualTo(3);
    try (Connection connection = pool.getConnection()) {
      assertThat(connection).isInstanceOf(EstimatingConnection.class);
      assertThat(meters.get("jdbc.connections.active").gauge().value()).isOne();
      assertThat(meters.get("hikaricp.connections.max").gauge().value()).isEqualTo(3);
    }
    assertThat(http("GET", "health").body())
        .contains("\"database\":\"PostgreSQL\"")
        .doesNotContain("DOWN");
  }

  @Test
  void metersCountEachStatementOnce() {
    var allowed = bean(MeterRegistry.class).get("plancast.statements").tag("verdict", "allowed");
    double before = allowed.counter().count();

    bean(Inventory.class).sumOfFirst(3);

    assertThat(allowed.counter().count()).isEqualTo(before + 3);
  }

  @Test
  void theEndpointServesTheTableAndThePageAndResetsThem() throws Exception {
    assertThat(http("DELETE", "plancast").statusCode()).isEqualTo(204);
    bean(Inventory.class).sumOfFirst(7);

    HttpResponse<String> page = http("GET", "plancast/page");
    assertThat(page.headers().firstValue("Content-Type")).contains("text/html;charset=UTF-8");
    assertThat(page.body()).contains("<b>7</b> calls", "at Inventory.sumOfFirst(Inventory.java:");
    assertThat(http("GET", "plancast").body())
        .contains("\"calls\":7,\"verdicts\":{\"ALLOWED\":7}", "\"plancast.rejectMillis\"");
    assertThat(StatementTable.pageOf(List.of(http("GET", "plancast/export").body())))
        .contains("<b>7</b> calls");
    assertThat(http("GET", "plancast/other").statusCode()).isEqualTo(404);
  }

  private static <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  private static List<String> logOf(Runnable work) {
    Logger logger = (Logger) LoggerFactory.getLogger("dev.plancast.cost");
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    logger.setAdditive(false);
    logger.addAppender(lines);
    try {
      work.run();
    } finally {
      logger.detachAppender(lines);
    }
    return lines.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }

  private static HttpResponse<String> http(String method, String path) throws Exception {
    String port = context.getEnvironment().getProperty("local.server.port");
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + port + "/actuator/" + path).normalize())
            .method(method, HttpRequest.BodyPublishers.noBody())
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }
}
