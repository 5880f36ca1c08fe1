package dev.plancast.examples;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.flywaydb.core.Flyway;

/** A database of its own for a test, on the one embedded server of the JVM. */
public record ShopDatabase(String name) {

  private static final EmbeddedPostgres SERVER = start();
  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final ShopDatabase TEMPLATE = migrate(empty());

  public static ShopDatabase empty() {
    return copy("template1");
  }

  public static ShopDatabase filled() {
    return copy(TEMPLATE.name);
  }

  public String plainUrl() {
    return "jdbc:postgresql://127.0.0.1:" + SERVER.getPort() + "/" + name + "?user=postgres";
  }

  public String url() {
    return plainUrl().replace("jdbc:", "jdbc:plancast:");
  }

  private static ShopDatabase copy(String template) {
    ShopDatabase database = new ShopDatabase("shop" + COUNT.incrementAndGet());
    try (Connection connection = SERVER.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + database.name + " TEMPLATE " + template);
      return database;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static ShopDatabase migrate(ShopDatabase database) {
    Flyway.configure().dataSource(database.plainUrl(), null, null).load().migrate();
    return database;
  }

  private static EmbeddedPostgres start() {
    try {
      return EmbeddedPostgres.builder()
          .setServerConfig("listen_addresses", "127.0.0.1")
          .setServerConfig("autovacuum", "off")
          .setPGStartupWait(Duration.ofMinutes(1))
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
