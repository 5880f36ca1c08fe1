package dev.plancast.training.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.Library;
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
          """)
  void keepsOnlyTheReadingPartOfAStatement(String sql, String query) {
    assertThat(mine(sql).sql()).contains(query);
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
  @ValueSource(
      strings = {
        "SELECT 1 FROM books WHERE id = $1 LIMIT $2",
        "SELECT 1 FROM books WHERE id = ? LIMIT ?"
      })
  void aStatementWithPlaceholdersIsAShapeAlone(String sql) {
    LoggedStatement statement = mine(sql);

    assertThat(statement.sql()).isEmpty();
    assertThat(statement.fill(filter -> "id = 3"))
        .isEqualTo("SELECT 1 FROM books WHERE id = 3 LIMIT 20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"id = ANY($1) | 1", "? < price | 1", "id IN (?, ?) | 1", "lower(title) = ? | 0"})
  void placeholderOnAPlainColumnIsAFilter(String condition, int filters) {
    assertThat(mine("SELECT 1 FROM books WHERE " + condition).filters()).hasSize(filters);
  }

  @Test
  void countsWhatItSkips() {
    Workload workload =
        workload("SELECT FROM WHERE (", "COMMIT", "INSERT INTO books VALUES (1)", "SELECT 1");

    assertThat(workload.statements()).hasSize(1);
    assertThat(workload.unparsed()).hasSize(1);
    assertThat(workload.withoutQuery()).isEqualTo(2);
  }

  private static LoggedStatement mine(String sql) {
    return workload(sql).statements().get(0);
  }

  private static Workload workload(String... statements) {
    return Workload.mine(List.of(statements), CATALOG, List.of("public"), Instant.MAX);
  }
}
