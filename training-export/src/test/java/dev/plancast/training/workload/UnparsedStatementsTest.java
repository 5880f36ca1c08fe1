package dev.plancast.training.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.generate.TrainingQuery;
import dev.plancast.training.label.Label;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.placeholder.PlaceholderFiller;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Statements that the server accepts and the parser doesn't, and an export that has lost its
 * values.
 */
class UnparsedStatementsTest {

  private static final Path CASES = Path.of("src/test/resources/cases");
  private static final TableName USERS = new TableName("public", "users");
  private static final TableName SETTINGS = new TableName("public", "settings");

  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE users AS SELECT i AS id, 'a' || i AS name, 'c' || i % 5 AS country, 1 AS settings,
            i % 2 AS sample, 1 AS final, 1 AS output, true AS force, 1 AS use, '{"a": 1}'::jsonb AS data,
            '127.0.0.1'::inet AS ip FROM generate_series(1, 300) i;
          CREATE TABLE settings AS SELECT i AS id, 1 + i % 300 AS owner FROM generate_series(1, 600) i;
          CREATE TYPE phase AS ENUM ('open', 'done');
          CREATE TABLE chore AS SELECT i AS id, i % 9 AS owner_id, i % 3 AS urgency, 'Fix (' || i AS title,
            'open'::phase AS phase, now() AS opened_at FROM generate_series(1, 90) i;
          CREATE TABLE posting AS SELECT i % 7 AS member_id, now() AS booked_at, 2.5 AS amount FROM generate_series(1, 90) i;
          CREATE TABLE member AS SELECT i::bigint AS id, true AS active FROM generate_series(1, 90) i;
          ANALYZE;
          """);

  @Test
  void everyStatementThatTheServerAcceptsIsLabelled(@TempDir Path folder) throws Exception {
    List<String> log = read("workload-keywords.sql");

    Library.collect(URL, log, folder, 60);

    List<Label> logged = new ArrayList<>();
    LabelStore.forEach(folder, logged::add);
    assertThat(logged)
        .filteredOn(it -> it.query().origin() == TrainingQuery.Origin.LOGGED)
        .hasSize(6);
    Usage.OfTable users = Library.survey(URL, log).stored().usage().of(USERS);
    assertThat(users.filtered())
        .containsExactlyInAnyOrder(
            "country", "sample", "final", "output", "force", "use", "name", "data", "ip");
    assertThat(users.kept()).containsExactly("name");
  }

  @Test
  void thePlanShowsTheJoinsAndFiltersOfAWrite() {
    String sql =
        "UPDATE settings SET id = 0 FROM users u WHERE u.id = owner AND u.name ^@ 'a1' AND settings.id > 5";

    LoggedStatement statement = Library.survey(URL, List.of(sql)).workload().statements().get(0);

    assertThat(statement.joins())
        .containsExactly(new JoinEdge(SETTINGS, List.of("owner"), USERS, List.of("id")));
    assertThat(statement.filters())
        .map(
            it ->
                it.predicate() instanceof Predicate.Opaque text
                    ? ConditionText.sql(text, "t")
                    : it.table().name().name())
        .containsExactlyInAnyOrder("(t.\"name\" ^@ 'a1'::text)", "settings");
  }

  @Test
  void placeholdersAreFilledByTheTypesThatTheServerInfers() throws SQLException {
    try (PlaceholderFiller filler = new PlaceholderFiller(Library.server(URL))) {
      assertThat(read("statements-placeholders.csv"))
          .hasSize(6)
          .map(sql -> TestPostgres.value(URL, "SELECT EXISTS (" + filler.fill(sql) + ")"))
          .containsOnly("t");
    }
  }

  private static List<String> read(String file) {
    List<String> statements = new ArrayList<>();
    WorkloadFile.read(CASES.resolve(file), statements::add, notice -> {});
    return statements;
  }
}
