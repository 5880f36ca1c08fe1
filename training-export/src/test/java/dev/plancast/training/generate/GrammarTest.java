package dev.plancast.training.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.label.Survey;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrammarTest {

  private static final String URL = TestPostgres.newDatabase(Library.SCHEMA);
  private static final Survey SURVEY = Library.survey(URL, Library.LOG);
  private static final List<Grammar.Statement> STATEMENTS =
      draw(1, Integer.getInteger("plancast.test.draws", 2_000));
  private static final List<String> PLANS = new ArrayList<>();
  private static final List<String> INVALID = new ArrayList<>();

  @BeforeAll
  static void explainAll() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      statement.execute("SET jit = off");
      for (Grammar.Statement drawn : STATEMENTS) {
        try (ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + drawn.sql())) {
          plan.next();
          PLANS.add(plan.getString(1));
        } catch (SQLException e) {
          INVALID.add(e.getMessage() + " in " + drawn.sql());
          PLANS.add("");
        }
      }
    }
  }

  @Test
  void everyStatementIsValidWhateverTheNamesAndTypes() {
    assertThat(INVALID).isEmpty();
  }

  @Test
  void theSameSeedGivesTheSameStatements() {
    assertThat(draw(1, 100)).isEqualTo(STATEMENTS.subList(0, 100)).isNotEqualTo(draw(2, 100));
  }

  @Test
  void statementThatChangesOrLocksRowsSaysSo() {
    for (int i = 0; i < STATEMENTS.size(); i++) {
      if (PLANS.get(i).contains("\"ModifyTable\"") || PLANS.get(i).contains("\"LockRows\"")) {
        assertThat(STATEMENTS.get(i).writes()).as(STATEMENTS.get(i).sql()).isTrue();
      }
    }
  }

  @Test
  void noStatementSearchesTwoArraysWhichTheServerCouldNotCancel() {
    assertThat(STATEMENTS)
        .anyMatch(it -> it.sql().contains("ANY (ARRAY"))
        .noneMatch(it -> it.sql().matches("(?s)(.*ANY \\(ARRAY){2}.*"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hashed SubPlan",
        "\"InitPlan\"",
        "Run Condition",
        "One-Time Filter",
        "Grouping Sets",
        "\"Anti\"",
        "\"Semi\"",
        "\"Left\"",
        "\"SetOp\"",
        "\"ProjectSet\"",
        "Recursive Union",
        "CTE Scan",
        "Function Scan",
        "Values Scan",
        "Incremental Sort",
        "\"LockRows\"",
        "\"Insert\"",
        "\"Update\"",
        "\"Delete\"",
        "\"Merge\"",
        "Conflict Arbiter Indexes"
      })
  void reachesPlansWith(String part) {
    assertThat(PLANS.stream().anyMatch(plan -> plan.contains(part))).isTrue();
  }

  private static List<Grammar.Statement> draw(long seed, int count) {
    Grammar grammar = new Grammar(SURVEY.snapshot(), SURVEY.workload(), SURVEY.joins(), seed);
    return Stream.generate(grammar::statement).limit(count).toList();
  }
}
