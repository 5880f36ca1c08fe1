package dev.plancast.spring;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts applications, each with a database of its own on the one embedded server of the JVM. */
final class Applications {
  private static final EmbeddedPostgres SERVER = startServer();
  private static final AtomicInteger COUNT = new AtomicInteger();

  static {
    System.setProperty("liquibase.analytics.enabled", "false");
  }

  private Applications() {}

  /** Everything but JPA, under the names of Spring Boot 4 and 3. */
  @EnableAutoConfiguration(
      excludeName = {
        "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
        "org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration",
        "org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration",
        "org.springframework.boot.autoconfigure.data.jpa.JpaRepositoriesAutoConfiguration"
      })
  static class JdbcApplication {}

  /** Starts an application that has no JPA and no web server, with more beans if given. */
  static ConfigurableApplicationContext withJdbc(List<Class<?>> beans, String... properties) {
    List<Class<?>> sources = new ArrayList<>(beans);
    sources.add(JdbcApplication.class);
    SpringApplication application = new SpringApplication(sources.toArray(Class<?>[]::new));
    application.setDefaultProperties(
        Map.of("spring.main.web-application-type", "none", "spring.datasource.url", newUrl()));
    return application.run(arguments(properties));
  }

  static ConfigurableApplicationContext withJdbc(String... properties) {
    return withJdbc(List.of(), properties);
  }

  static String[] arguments(String... properties) {
    return Stream.of(properties).map(property -> "--" + property).toArray(String[]::new);
  }

  static String newUrl() {
    String name = "store" + COUNT.incrementAndGet();
    try (Connection connection = SERVER.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return "jdbc:postgresql://127.0.0.1:" + SERVER.getPort() + "/" + name + "?user=postgres";
  }

  private static EmbeddedPostgres startServer() {
    try {
      return EmbeddedPostgres.builder()
          .setPGStartupWait(Duration.ofMinutes(1))
          .setServerConfig("listen_addresses", "127.0.0.1")
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
