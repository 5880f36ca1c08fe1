package dev.plancast.training.demo;

import dev.plancast.training.check.CheckBaseline;
import dev.plancast.training.check.CheckInput;
import dev.plancast.training.check.CheckLimits;
import dev.plancast.training.check.CheckReport;
import dev.plancast.training.check.Checker;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.schema.SchemaDdl;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Checks a pull request on the shop, with the model and none of the data. */
public final class DemoBranch {
  private static final int LIMIT_MILLIS = 20;
  private static final String MIGRATION = "DROP INDEX order_items_order_id_idx";
  private static final String ON_MAIN =
      "SELECT * FROM orders WHERE id = 1; SELECT * FROM order_items WHERE order_id = 1;";
  private static final String ON_THE_BRANCH =
      ON_MAIN + DemoQueries.NEWEST_PARCELS.replace("?", "Test");

  private DemoBranch() {}

  public static void check(String url, Path model, PrintWriter out, Consumer<String> notices)
      throws SQLException, IOException {
    out.println();
    out.println("A pull request adds a query, and a migration: " + MIGRATION);
    out.println(
        "plancast check --max-millis "
            + LIMIT_MILLIS
            + " judges it on an empty copy of the schema:");
    out.println();
    try (Connection connection = DriverManager.getConnection(url);
        PlanningCopy copy =
            PlanningCopy.start(
                model, List.of(SchemaDdl.of(connection, "shop")), Map.of(), notices)) {
      CheckBaseline baseline =
          CheckBaseline.of(
              new Checker(copy)
                  .check(input(model, ON_MAIN, notices), limits(CheckBaseline.NONE), notices));
      copy.change(
          empty -> {
            try (Statement statement = empty.createStatement()) {
              return statement.execute(MIGRATION);
            }
          });
      new CheckReport(
              new Checker(copy)
                  .check(input(model, ON_THE_BRANCH, notices), limits(baseline), notices))
          .table()
          .lines()
          .forEach(out::println);
    }
  }

  private static CheckLimits limits(CheckBaseline baseline) {
    return new CheckLimits(LIMIT_MILLIS, CheckLimits.USUAL_MAX_RUNS, baseline, List.of());
  }

  private static CheckInput input(Path model, String statements, Consumer<String> notices)
      throws IOException {
    CheckInput input = new CheckInput();
    input.read(Files.writeString(model.resolveSibling("tests.sql"), statements), notices);
    return input;
  }
}
