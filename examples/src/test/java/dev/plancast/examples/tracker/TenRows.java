package dev.plancast.examples.tracker;

import dev.plancast.examples.ShopDatabase;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The tracker's test database. */
final class TenRows {
  static final String MODEL = "src/test/resources/tracker/tracker.plancast";

  private TenRows() {}

  /** Migrates and fills a new database, and connects to it through plancast with some options. */
  static DataSource create(String options, String... migrations) {
    String url = ShopDatabase.empty().plainUrl();
    DataSource plain = new DriverManagerDataSource(url);
    Flyway.configure().dataSource(plain).locations(migrations).load().migrate();
    new JdbcTemplate(plain)
        .execute(
            """
            INSERT INTO tenant VALUES (1, 'Acme'), (2, 'Birch'), (3, 'Cedar');
            INSERT INTO task VALUES (1, 1, 9), (2, 1, 3), (3, 1, 5), (4, 2, 1);
            INSERT INTO note VALUES (1, 12), (1, 30), (4, 7)""");
    return new DriverManagerDataSource(url.replace("jdbc:", "jdbc:plancast:") + options);
  }
}
