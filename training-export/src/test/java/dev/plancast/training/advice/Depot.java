package dev.plancast.training.advice;

import dev.plancast.training.TestPostgres;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.copy.Production;
import dev.plancast.training.schema.SchemaDdl;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** A database that lacks indexes, and a model of it. */
public final class Depot {
  public static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE shop (id int PRIMARY KEY);
          CREATE TABLE "Order" (id int PRIMARY KEY, shop int REFERENCES shop ON DELETE CASCADE,
            "user" int, code varchar(20), placed date, shipped date, tags int[], fields jsonb);
          CREATE TABLE visit (page int, year int) PARTITION BY LIST (year);
          CREATE TABLE visit_1 PARTITION OF visit FOR VALUES IN (1);
          CREATE TABLE visit_2 PARTITION OF visit FOR VALUES IN (2);
          INSERT INTO shop SELECT generate_series(1, 2000);
          INSERT INTO "Order" SELECT i, 1 + i % 2000, i % 20, 'Code' || i, day,
            CASE WHEN i % 500 > 0 THEN day END, ARRAY[i % 5000], jsonb_build_object('k', i % 5000)
          FROM generate_series(1, 100000) i, LATERAL (SELECT date '2020-01-01' + i * 7 % 1500) d (day);
          INSERT INTO visit SELECT i % 9000, 1 + i % 2 FROM generate_series(1, 150000) i;
          """,
          "VACUUM ANALYZE");

  public static final Path MODEL = Production.model(URL);

  private Depot() {}

  public static PlanningCopy copy() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL)) {
      return PlanningCopy.start(
          MODEL, List.of(SchemaDdl.of(connection, "depot")), Map.of(), notice -> {});
    }
  }
}
