package dev.plancast.training.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.label.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tables whose indexes call a function that finds another only by the search path. */
class ExpressionIndexTest {

  /**
   * From PostgreSQL 17 on, such an index can't be built, so the function gets its body afterwards.
   */
  private static String newDatabase(String... further) throws IOException {
    String script =
        Files.readString(Path.of("src/test/resources/cases/schema-expression-index.sql"));
    String url =
        TestPostgres.newDatabase(script.replace("SELECT unaccent(", "SELECT public.unaccent("));
    TestPostgres.execute(url, further);
    TestPostgres.execute(
        url,
        "CREATE OR REPLACE FUNCTION plain(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT unaccent($1)'");
    return url;
  }

  @Test
  void suchTablesAreSampledAndNoUsersFunctionStandsInForABuiltInOne() throws IOException {
    String url =
        newDatabase(
            """
            CREATE TABLE street (id int, title text CHECK (plain(title) <> '')) PARTITION BY HASH (id);
            CREATE TABLE street_0 PARTITION OF street FOR VALUES WITH (MODULUS 2, REMAINDER 0);
            CREATE TABLE street_1 PARTITION OF street FOR VALUES WITH (MODULUS 2, REMAINDER 1);
            INSERT INTO street SELECT id, title FROM town WHERE id <= 300;
            CREATE INDEX ON street (id) WHERE plain(title) = 'town 1';
            ANALYZE street;
            CREATE FUNCTION pg_column_size(text) RETURNS int LANGUAGE sql STABLE AS 'SELECT 1 / 0';
            """);

    Survey survey = Library.survey(url, List.of());

    assertThat(survey.notices()).noneMatch(notice -> notice.contains("couldn't be read"));
    assertThat(survey.snapshot().samples())
        .map(TableSample::size)
        .containsExactlyInAnyOrder(5000, 300);
  }

  @Test
  void anIndexThatLeadsToAVolatileFunctionGetsNoSearchPath() throws IOException {
    String url =
        newDatabase(
            """
            CREATE FUNCTION least_id() RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 1';
            CREATE INDEX ON town (id) WHERE id > least_id();
            CREATE FUNCTION effect() RETURNS int LANGUAGE sql VOLATILE AS 'SELECT 1';
            CREATE OR REPLACE FUNCTION least_id() RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT effect()';
            """);

    Survey survey = Library.survey(url, List.of());

    assertThat(survey.snapshot().samples()).isEmpty();
    assertThat(survey.notices())
        .anyMatch(notice -> notice.startsWith("public.town couldn't be read"));
  }
}
