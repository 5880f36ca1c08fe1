package dev.plancast.training.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.Library;
import dev.plancast.training.database.Server;
import dev.plancast.training.placeholder.PlaceholderFiller;
import dev.plancast.training.placeholder.Placeholders;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkloadTest {

  private static final Catalog CATALOG =
      Library.survey(Library.URL, List.of()).snapshot().catalog();
  private static final TableName BOOKS = new TableName("public", "books");
  private static final TableName LOANS = new TableName("public", "loans");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1 FROM books b JOIN loans l ON l.book = b.id",
        "SELECT 1 FROM LOANS, public.\"books\" WHERE (book = ID AND days > 1)",
        "SELECT 1 FROM books b WHERE EXISTS (SELECT 1 FROM loans WHERE book = b.id)",
        "SELECT 1 FROM books WHERE id IN (SELECT book FROM loans)",
        "WITH x AS (SELECT 1 FROM loans LEFT JOIN books ON id = book) SELECT * FROM x",
        "SELECT 1 UNION SELECT 1 FROM (SELECT 1 FROM loans JOIN books ON id = book) x",
        "DELETE FROM loans USING books WHERE id = book",
        "UPDATE loans SET days = 0 FROM books WHERE id = book"
      })
  void findsAJoinHoweverItIsWritten(String sql) {
    assertThat(mine(sql).joins())
        .containsExactly(new JoinEdge(BOOKS, List.of("id"), LOANS, List.of("book")));
  }

  @Test
  void gathersACompositeJoinAndFollowsUsing() {
    assertThat(mine("SELECT 1 FROM loans a JOIN loans b USING (year, book)").joins())
        .containsExactly(
            new JoinEdge(LOANS, List.of("book", "year"), LOANS, List.of("book", "year")));
  }

  @Test
  void takesNoJoinFromOneSideOfAnOr() {
    assertThat(mine("SELECT 1 FROM books, loans WHERE id = book OR days = 1").joins()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UPDATE books SET price = 0 WHERE id < 5              | SELECT * FROM books WHERE id < 5
          DELETE FROM books b WHERE b.id = 1 RETURNING id      | SELECT * FROM books b WHERE b.id = 1
          INSERT INTO loans (book) SELECT id FROM books        | SELECT id FROM books
          SELECT id FROM books FOR UPDATE OF books SKIP LOCKED | SELECT id FROM books
          SELECT id INTO copied FROM books                     | SELECT id FROM books
          SELECT id FROM books FOR NO KEY UPDATE LIMIT 3       | SELECT id FROM books LIMIT 3
          UPDATE books SET price = (SELECT 1 FROM loans) RETURNING id | SELECT * FROM books
          UPDATE books SET price = id IS DISTINCT FROM 2 WHERE id = 1 | SELECT * FROM books WHERE id = 1
          WITH x AS (SELECT 1 AS n) DELETE FROM books USING x WHERE id = n | WITH x AS (SELECT 1 AS n) SELECT * FROM books, x WHERE id = n
          INSERT INTO loans (SELECT id FROM books) ON CONFLICT DO NOTHING | (SELECT id FROM books)
          INSERT INTO loans SELECT id FROM books JOIN loans ON id = book RETURNING 1 | SELECT id FROM books JOIN loans ON id = book
          MERGE INTO books USING loans ON id = book WHEN MATCHED THEN DELETE | SELECT * FROM books JOIN loans ON id = book
          DECLARE c CURSOR WITH HOLD FOR SELECT id FROM books  | SELECT id FROM books
          COPY (SELECT id FROM books) TO STDOUT                | SELECT id FROM books
          CREATE TABLE x AS SELECT id FROM books WITH DATA     | SELECT id FROM books
          """)
  void keepsOnlyTheReadingPartOfAStatement(String sql, String query) {
    assertThat(mine(sql).sql()).isEqualTo(query);
  }

  @Test
  void cutsOutEachConditionOnOneTableAndLeavesTheRest() {
    LoggedStatement statement =
        mine(
            "SELECT 1 FROM books b WHERE price BETWEEN -1 AND 2.5 AND lower(title) = 'x' AND (id = 1 OR title IS NULL) AND 1 = 1 LIMIT 7");

    assertThat(statement.fill(filter -> "<" + filter.alias() + ">"))
        .isEqualTo("SELECT 1 FROM books b WHERE <b> AND <b> AND <b> AND 1 = 1 LIMIT 7");
    assertThat(ConditionText.sql((Predicate.Opaque) statement.filters().get(1).predicate(), "t"))
        .isEqualTo("lower(t.\"title\") = 'x'");
    assertThat(statement.limit()).hasValue(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id = ANY($1)", "? < price", "id IN (?, ?)", "lower(title) = ?"})
  void aStatementWithPlaceholdersIsMinedWithSeveralSetsOfValues(String condition) {
    Workload workload = workload("SELECT 1 FROM books WHERE " + condition);

    assertThat(workload.queries()).isOne();
    assertThat(workload.statements()).allMatch(it -> it.filters().size() == 1);
    assertThat(workload.statements().stream().map(LoggedStatement::sql).distinct())
        .hasSizeGreaterThan(4)
        .noneMatch(Placeholders::occurIn);
  }

  @Test
  void countsWhatItSkips() {
    Workload workload =
        workload("SELECT FROM WHERE (", "COMMIT", "INSERT INTO books VALUES (1)", "SELECT 1");

    assertThat(workload.statements()).hasSize(1);
    assertThat(workload.unusable()).hasSize(1);
    assertThat(workload.withoutQuery()).isEqualTo(2);
  }

  private static LoggedStatement mine(String sql) {
    return workload(sql).statements().get(0);
  }

  private static Workload workload(String... statements) {
    Server server = Library.server(Library.URL);
    try (WorkloadMiner miner =
        new WorkloadMiner(server, CATALOG, List.of("public"), new PlaceholderFiller(server))) {
      return miner.mine(List.of(statements), Instant.MAX);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
