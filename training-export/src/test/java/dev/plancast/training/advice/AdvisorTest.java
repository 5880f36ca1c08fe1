package dev.plancast.training.advice;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.advice.Advisor.Request;
import dev.plancast.training.cli.Run;
import dev.plancast.training.copy.PlanningCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdvisorTest {
  private final PlanningCopy copy;
  private final Advisor advisor;

  AdvisorTest() throws SQLException {
    copy = Depot.copy();
    advisor = new Advisor(copy);
  }

  @AfterAll
  void stop() throws SQLException {
    advisor.close();
    copy.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          WHERE code = 'Code7'                           | (code)
          WHERE lower(code) = 'code7'                    | ((lower(code)))
          WHERE code ILIKE '%de7777%'                    | USING gin (code gin_trgm_ops)
          WHERE tags @> '{7}'                            | USING gin (tags)
          WHERE fields @> '{"k": 7}'                     | USING gin (fields jsonb_path_ops)
          ORDER BY placed DESC, code LIMIT 5             | (placed DESC, code)
          WHERE shipped IS NULL ORDER BY placed LIMIT 50 | (placed) WHERE shipped IS NULL
          WHERE code = 'Code7' OR shop = 7               | (code); (shop)
          """)
  void proposesTheIndexThatAConditionNeeds(String clauses, String expected) throws SQLException {
    Advice advice = advise("SELECT * FROM \"Order\" " + clauses);

    assertThat(advice.all(ProposedIndex::statements))
        .map(sql -> sql.replace("CREATE INDEX CONCURRENTLY ON public.\"Order\" ", ""))
        .containsExactlyInAnyOrder(expected.split("; "));
    assertThat(advice.millisAfter()).isLessThan(advice.millis() / 2);
  }

  @Test
  void indexesTheForeignKeyOfACascade() throws SQLException {
    String sql = "DELETE FROM shop WHERE id < 50";
    double before = copy.estimate(sql).millis();

    assertThat(advise(sql).indexes()).map(it -> it.definition().sql()).containsExactly("(shop)");
    assertThat(copy.estimate(sql).millis()).isEqualTo(before);
  }

  @Test
  void indexesEachPartitionConcurrentlyAndThenTheirParent() throws SQLException {
    assertThat(advise("SELECT * FROM visit WHERE page = 7").all(ProposedIndex::statements))
        .containsExactly(
            "CREATE INDEX CONCURRENTLY ON public.visit_1 (page)",
            "CREATE INDEX CONCURRENTLY ON public.visit_2 (page)",
            "CREATE INDEX ON public.visit (page)");
  }

  @Test
  void aCheckShowsTheIndexBesideAFailure(@TempDir Path folder) throws IOException {
    Path workload =
        Files.writeString(folder.resolve("app.sql"), "SELECT * FROM visit WHERE page = 7;");

    Run run =
        plancast(
            "check",
            "--model",
            Depot.MODEL,
            "--schema",
            Depot.URL,
            "--workload",
            workload,
            "--max-millis",
            "0.1");

    assertThat(run.out() + run.err()).contains("CREATE INDEX ON public.visit (page);");
  }

  @Test
  void triesNoIndexThatTheSchemaHas() throws SQLException {
    assertThat(advisor.candidates(List.of(request("SELECT * FROM \"Order\" WHERE id > 5"))))
        .map(index -> index.definition().sql())
        .doesNotContain("(id)");
  }

  @Test
  void proposesNothingForAStatementThatNeedsEveryRow() throws SQLException {
    Advice advice = advise("SELECT * FROM \"Order\" WHERE shop > 0");

    assertThat(advice.indexes()).isEmpty();
    assertThat(advice.millisAfter()).isEqualTo(advice.millis());
  }

  @Test
  void spendsLimitedSpaceOnTheStatementThatIsCalledMost() throws SQLException {
    Request byShop = request("SELECT * FROM \"Order\" WHERE shop = 7");
    Request byDay = request("SELECT * FROM \"Order\" WHERE placed = '2021-01-01'");
    double room = 1.5 * advisor.advise(byShop).megabytes();

    assertThat(advisor.choose(Map.of(byShop, 100.0, byDay, 1.0), room))
        .map(index -> index.definition().sql())
        .containsExactly("(shop)");
    assertThat(advisor.choose(Map.of(byShop, 1.0, byDay, 100.0), room))
        .map(index -> index.definition().sql())
        .containsExactly("(placed)");
  }

  @Test
  void theCommandAnswersEachStatementInOrderAndWeighsItByItsCalls(@TempDir Path folder)
      throws IOException {
    Path export =
        Files.writeString(
            folder.resolve("statements.csv"),
            """
            calls,query
            1,"SELECT * FROM ""Order"" WHERE shop = $1"
            5,COMMIT
            900,"SELECT * FROM ""Order"" WHERE placed = $1"
            1,SELECT * FROM missing
            """);

    Run run =
        plancast(
            "advise",
            "--model",
            Depot.MODEL,
            "--schema",
            Depot.URL,
            "--workload",
            export,
            "--max-megabytes",
            "1",
            "--format",
            "jsonl");

    assertThat(run.out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("\"indexes\":[]", "\"millisAfter\":"),
            line -> assertThat(line).contains("\"skipped\""),
            line -> assertThat(line).contains("(placed)\"]", "\"megabytes\":0."),
            line -> assertThat(line).contains("\"error\""));
    assertThat(run.status()).isEqualTo(1);
  }

  private Advice advise(String sql) throws SQLException {
    return advisor.advise(request(sql));
  }

  private static Request request(String sql) {
    return new Request(sql, sql);
  }
}
