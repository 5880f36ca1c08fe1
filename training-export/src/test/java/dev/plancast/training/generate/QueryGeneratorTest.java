package dev.plancast.training.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.generate.TrainingQuery.Origin;
import dev.plancast.training.label.Survey;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QueryGeneratorTest {

  private static final Survey SURVEY = Library.survey(Library.URL, Library.LOG);
  private static final List<TrainingQuery> QUERIES = generate(SURVEY, 1, 1_500);

  @Test
  void everyQueryIsValidWhateverTheNamesAndTypes() throws SQLException {
    try (Connection connection = DriverManager.getConnection(Library.URL);
        Statement statement = connection.createStatement()) {
      for (TrainingQuery query : QUERIES) {
        assertThatCode(() -> statement.execute("EXPLAIN " + query.sql()))
            .as(query.sql())
            .doesNotThrowAnyException();
      }
    }
  }

  @Test
  void theSameSeedGivesTheSameQueries() {
    assertThat(generate(SURVEY, 1, 200))
        .isEqualTo(QUERIES.subList(0, 200))
        .isNotEqualTo(generate(SURVEY, 2, 200));
  }

  @Test
  void mixesEveryOriginAndNeverWrites() {
    assertThat(QUERIES.stream().map(TrainingQuery::origin).distinct())
        .containsExactlyInAnyOrder(Origin.values());
    assertThat(QUERIES.stream().map(TrainingQuery::sql)).containsAll(Library.LOG);
    assertThat(QUERIES)
        .noneMatch(
            query -> query.sql().matches("(?s).*\\b(INSERT|UPDATE|DELETE|MERGE|SHARE)\\b.*"));
  }

  @Test
  void foreignKeysAloneGiveJoins() {
    assertThat(generate(Library.survey(Library.URL, List.of()), 1, 200))
        .anyMatch(query -> query.sql().contains("JOIN \"public\".\"authors\""))
        .noneMatch(query -> query.sql().contains("JOIN \"public\".\"loans\""));
  }

  @Test
  void theLogAloneGivesJoins() {
    assertThat(QUERIES)
        .anyMatch(
            query ->
                query.origin() == Origin.RANDOM
                    && query.sql().contains("JOIN \"public\".\"loans\""));
  }

  @Test
  void fewQueriesReturnNothing() throws SQLException {
    List<TrainingQuery> joins =
        QUERIES.stream()
            .filter(query -> query.origin() == Origin.RANDOM && !query.sql().contains("Archive"))
            .limit(150)
            .toList();
    List<String> empty = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(Library.URL);
        Statement statement = connection.createStatement()) {
      statement.setMaxRows(1);
      for (TrainingQuery query : joins) {
        if (!statement.executeQuery(query.sql()).next()) {
          empty.add(query.sql());
        }
      }
    }
    assertThat(empty).hasSizeLessThan(joins.size() / 5);
  }

  @Test
  void aLoggedExpressionGetsOtherValuesAndGoesIntoOtherQueries() {
    List<String> log =
        IntStream.range(100, 130)
            .mapToObj(
                days ->
                    "SELECT id FROM books b WHERE b.added > now() - interval '" + days + " days'")
            .toList();
    List<TrainingQuery> queries = generate(Library.survey(Library.URL, log), 1, 400);

    assertThat(queries)
        .anyMatch(
            it ->
                it.origin() == Origin.REFRESHED
                    && it.sql().matches("(?i).*interval '2\\d\\d days'.*"))
        .anyMatch(
            it -> it.origin() == Origin.RECOMBINED && it.sql().contains(".\"added\" > now() - "));
    assertThat(
            queries.stream()
                .filter(it -> it.origin() == Origin.LOGGED || it.origin() == Origin.REFRESHED)
                .map(TrainingQuery::shape)
                .distinct())
        .singleElement()
        .asString()
        .isNotEmpty();
  }

  @Test
  void walksTreesAndIndexesWhoseMatchesAreFarAway() throws SQLException {
    String url =
        TestPostgres.newDatabase(
            """
            CREATE TABLE folder (id int PRIMARY KEY, up int REFERENCES folder, era int, about jsonb, tags text[]);
            INSERT INTO folder SELECT i, nullif(i / 2, 0), i / 500, jsonb_build_object('a', jsonb_build_object('b', i % 3), 'c', 'it''s'), ARRAY['t' || i % 5]
            FROM generate_series(1, 5000) i;
            ANALYZE""");
    List<TrainingQuery> queries = generate(Library.survey(url, List.of()), 1, 1_200);
    int far = 0;
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (TrainingQuery query : queries) {
        boolean walk = query.origin() == Origin.INDEX_WALK;
        try (ResultSet plan =
            statement.executeQuery("EXPLAIN (FORMAT JSON, ANALYZE " + walk + ") " + query.sql())) {
          plan.next();
          far +=
              plan.getString(1).matches("(?s).*Index Scan.*Removed by Filter\": \\d{4}.*") ? 1 : 0;
        }
      }
    }
    assertThat(far).isGreaterThan(3);
    assertThat(queries).anyMatch(query -> query.sql().contains("t.\"up\" = walk.id"));
  }

  @Test
  void fillsPlaceholdersFromTheData() {
    Survey survey =
        Library.survey(Library.URL, List.of("SELECT count(*) FROM books WHERE title = $1"));

    assertThat(
            generate(survey, 1, 2_000).stream()
                .filter(query -> query.origin() == Origin.REFRESHED)
                .limit(3))
        .isNotEmpty()
        .allMatch(query -> !TestPostgres.value(Library.URL, query.sql()).equals("0"));
  }

  private static List<TrainingQuery> generate(Survey survey, long seed, int count) {
    QueryGenerator generator =
        new QueryGenerator(survey.snapshot(), survey.workload(), survey.joins(), seed);
    return Stream.generate(() -> generator.nextLogged().orElseGet(generator::next))
        .limit(count)
        .toList();
  }
}
