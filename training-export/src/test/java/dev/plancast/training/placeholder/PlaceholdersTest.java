package dev.plancast.training.placeholder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.generate.QueryGenerator;
import dev.plancast.training.generate.TrainingQuery;
import dev.plancast.training.label.Survey;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {

  private static final Snapshot SNAPSHOT = Library.survey(Library.URL, List.of()).snapshot();

  @AutoClose private static final Connection CONNECTION = Library.server(Library.URL).connect();

  private final Placeholders placeholders;

  PlaceholdersTest() throws SQLException {
    placeholders = new Placeholders(SNAPSHOT, new Random(1), new ParameterTypes(CONNECTION));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT $1 FROM books b WHERE b.id = $2 AND title = $3 AND b.length >= $4 LIMIT $5 OFFSET $6",
        "select a1_0.id from authors a1_0 where a1_0.\"Full \"\"Name\"\"\" like ? escape '' fetch first ? rows only",
        "SELECT 1 FROM authors WHERE ? = token AND mood = ? AND born BETWEEN ? AND ?",
        "SELECT 1 FROM authors a WHERE a.\"Full \"\"Name\"\"\" = ANY (?) AND code IN (?, ?, ?)",
        "SELECT 1 FROM books WHERE lower(title) = $1 AND upper(title) = upper($1)",
        "SELECT 1 FROM books WHERE added >= $1 AND added <= $2 AND added < now() + INTERVAL $3",
        "SELECT 1 FROM authors WHERE extract(year FROM born) = ? AND born <= ?::date + ?",
        "SELECT 1 FROM loans l JOIN books AS b ON b.id = l.book WHERE l.days = ? AND l.year = ?",
        "SELECT date_trunc($1, added), sum(CASE WHEN price > $2 THEN $3 ELSE $4 END) FROM books GROUP BY 1 HAVING count(id) > $5",
        "SELECT 1 FROM books WHERE EXISTS (SELECT $1 FROM authors WHERE born = $2) AND title LIKE $3 || $4",
        "SELECT 1 FROM authors WHERE (? IS NULL OR id = ?) AND NOT notes::jsonb ? 'a' AND tags @> ?",
        "SELECT 1 FROM books WHERE added > now() - $1 OR added < now() + $2 * interval '1 day'",
        "SELECT CASE WHEN alive THEN $1 ELSE born END, coalesce(token, $2), nullif(mood, $3) FROM authors",
        "SELECT sum(CASE WHEN id > 1 THEN ? ELSE ? END), avg(CASE WHEN id > 2 THEN ? END), ? + ? FROM books",
        "SELECT 1 FROM authors WHERE tags && ARRAY[$1, $2] AND token = ANY (ARRAY[$3]) AND code ~ $4",
        "SELECT 1 FROM books b JOIN (VALUES ($1), ($2)) v (n) ON b.id = v.n",
        "SELECT 1 FROM books WHERE to_tsvector($1, title) @@ to_tsquery($1, $2) AND title ILIKE $3 || $4 || $5",
        "SELECT 1 FROM authors WHERE notes::jsonb @> jsonb $1 AND NOT notes::jsonb ? $2 AND $3 IS NOT NULL",
        "SELECT round(price, $1), count(*) FROM books GROUP BY round(price, 1), substr(title, $2, $3)"
      })
  void filledQueryFindsRows(String sql) {
    for (int draw = 0; draw < 5; draw++) {
      String filled = placeholders.fill(sql);
      assertThat(Placeholders.occurIn(filled)).isFalse();
      assertThat(TestPostgres.value(Library.URL, "SELECT EXISTS (" + filled + ")"))
          .as(filled)
          .isEqualTo("t");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE books SET added = ?, price = price * ? WHERE id = ?",
        "INSERT INTO authors (id, born, token) VALUES (?, ?, ?), (?, ?, ?)",
        "DELETE FROM \"Archive\".books WHERE lost = $1 AND id > $2"
      })
  void filledChangeCanBePlanned(String sql) {
    assertThat(TestPostgres.value(Library.URL, "EXPLAIN " + placeholders.fill(sql)))
        .startsWithIgnoringCase(sql.substring(0, 6));
  }

  @Test
  void aServerThatTakesOnlySimpleQueriesIsNotAsked() throws SQLException {
    String url = TestPostgres.newDatabase("CREATE TABLE t (id int)");
    try (Connection simple = Library.server(url + "&preferQueryMode=simple").connect()) {
      assertThat(new ParameterTypes(simple).of("SELECT pg_advisory_lock(1), $1::int")).isEmpty();
      assertThat(TestPostgres.value(url, "SELECT pg_try_advisory_lock(1)")).isEqualTo("t");
    }
  }

  @Test
  void withNoServerAndNoSampledValueAColumnsTypeDecides() {
    String sql = "SELECT 1 FROM authors WHERE token = ? AND born > ? AND code = ? AND id = ANY (?)";

    String filled = new Placeholders(SNAPSHOT.with(List.of()), new Random(1)).fill(sql);

    assertThat(filled).doesNotContain("NULL");
    assertThat(TestPostgres.value(Library.URL, "SELECT EXISTS (" + filled + ")")).isEqualTo("f");
  }

  @Test
  void marksInQuotesAndCommentsAreLeftAlone() {
    String sql = "SELECT '?', \"$1\", $a$ ? $a$, b$1 /* ? */ FROM t WHERE doc ?| keys";
    assertThat(placeholders.fill(sql)).isEqualTo(sql);
  }

  @Test
  void listOfTheMostParametersIsFilled() {
    String sql = "SELECT 1 FROM books WHERE id IN (?" + ", ?".repeat(65_534) + ")";
    assertThat(placeholders.fill(sql)).doesNotContain("?").contains("'1999'");
  }

  @Test
  void shapesOfStatisticsRunInTraining() {
    List<String> log =
        List.of(
            "SELECT $1 FROM books WHERE lower(title) = $2 AND id > $3 GROUP BY author HAVING count(*) > $4",
            "SELECT extract($1 FROM born) FROM authors WHERE born > DATE $2 AND born < now() - INTERVAL $3",
            "SELECT id FROM books WHERE id = ANY ($1) AND added > timestamp with time zone $2");
    Survey survey = Library.survey(Library.URL, log);
    assertThat(survey.workload().queries()).isEqualTo(3);
    QueryGenerator generator =
        new QueryGenerator(survey.snapshot(), survey.workload(), survey.joins(), 1);
    List<String> refreshed =
        Stream.generate(generator::next)
            .filter(query -> query.origin() == TrainingQuery.Origin.REFRESHED)
            .limit(15)
            .map(query -> "EXPLAIN " + query.sql())
            .toList();
    TestPostgres.execute(Library.URL, refreshed.toArray(String[]::new));
    assertThat(String.join("\n", refreshed))
        .contains("\"title\") = 'title ", "\"id\" IN (", "1 day");
  }
}
