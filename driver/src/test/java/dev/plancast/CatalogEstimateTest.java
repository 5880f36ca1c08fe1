package dev.plancast;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** What the built-in model learns from the server's catalog and statistics. */
class CatalogEstimateTest {
  private static final TestDatabase DB =
      TestDatabase.create(
          """
          CREATE TABLE note (id int PRIMARY KEY, at int, views int, stock int, tags int[])
            WITH (fillfactor = 50);
          INSERT INTO note SELECT i, i, 0, 0, array_fill(i, ARRAY[20]) FROM generate_series(1, 20000) i;
          CREATE INDEX ON note (at);
          CREATE INDEX ON note USING gin (tags);
          CREATE FUNCTION noted() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
          CREATE TRIGGER noted AFTER UPDATE OF stock ON note FOR EACH ROW EXECUTE FUNCTION noted();
          ANALYZE""");

  @Test
  void updatePaysForIndexesAndTriggersOnlyIfItSetsTheirColumns() throws SQLException {
    double inPlace = writing("UPDATE note SET views = views + 1");

    assertThat(inPlace).isBetween(10.0, 60.0);
    assertThat(writing("UPDATE note SET views = 0, at = at + 1")).isGreaterThan(15 * inPlace);
    assertThat(writing("UPDATE note SET (views, at) = (0, 1)")).isGreaterThan(15 * inPlace);
    assertThat(writing("UPDATE note SET stock = 1")).isBetween(3 * inPlace, 15 * inPlace);
  }

  @Test
  void correlationShowsWhichEndOfAScanARangeLiesAt() throws SQLException {
    try (EstimatingConnection db = DB.connect("")) {
      db.createStatement().execute("SET enable_sort = off");
      String page = "SELECT * FROM note WHERE at > 15000 ORDER BY id %s LIMIT 5";

      assertThat(db.estimate(page.formatted("ASC")).millis())
          .isGreaterThan(20 * db.estimate(page.formatted("DESC")).millis());
    }
  }

  private static double writing(String sql) throws SQLException {
    try (EstimatingConnection db = DB.connect("")) {
      return db.estimate(sql).nodes().get(0).millis();
    }
  }
}
