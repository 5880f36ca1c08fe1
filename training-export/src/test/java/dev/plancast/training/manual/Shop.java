package dev.plancast.training.manual;

import dev.plancast.training.TestPostgres;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** The database and the application that the manual's snippets speak of. */
public record Shop(Connection connection) {

  public static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE users (id int PRIMARY KEY, email text, password_hash text);
          INSERT INTO users SELECT i, i || '@example.org', md5(i::text) FROM generate_series(1, 50) i;
          CREATE TABLE orders (id int PRIMARY KEY, customer int REFERENCES users, status text,
            reference text UNIQUE);
          INSERT INTO orders SELECT i, 1 + i % 50, 'open' FROM generate_series(1, 500) i;
          CREATE SCHEMA audit;
          CREATE TABLE audit.logins AS SELECT 1 AS id;
          ANALYZE
          """);

  static final String QUERY = "SELECT * FROM orders WHERE customer = 7";

  public void monthly() throws SQLException {
    run("SELECT status, count(*) FROM orders GROUP BY 1");
  }

  public void listWithCustomers() throws SQLException {
    run("SELECT * FROM orders o JOIN users u ON u.id = o.customer");
  }

  void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
