package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** The EXPLAIN of a six-way join of tables with 1,000 columns takes far longer than the join. */
class SlowPlanningTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          """
          DO $$ BEGIN FOR t IN 1..6 LOOP
            EXECUTE format('CREATE TABLE w%s (id int PRIMARY KEY, %s)', t,
              (SELECT string_agg('c' || c || ' int', ',') FROM generate_series(1, 999) c));
            EXECUTE format('INSERT INTO w%s SELECT i, i FROM generate_series(1, 200) i', t);
            EXECUTE format('ANALYZE w%s (id, c1)', t);
          END LOOP; END $$""");

  private static final String JOIN =
      """
      SELECT w6.c1 FROM w1 JOIN w2 ON w2.id = w1.c1 JOIN w3 ON w3.id = w2.c1
        JOIN w4 ON w4.id = w3.c1 JOIN w5 ON w5.id = w4.c1 JOIN w6 ON w6.id = w5.c1""";

  /** One LIMIT isn't covered by the bound of another. */
  private static final String WITHOUT_A_BOUND = JOIN + " WHERE w1.id = 1 LIMIT ";

  private static final int RUNS = 30;

  /**
   * Three EXPLAINs start the pause. A busy machine may slow a run, which starts the count again.
   */
  private static final int FEW = 10;

  @Test
  void joinByKeyIsPlannedOnce() throws SQLException {
    try (Connection db = connect("plancast.rejectMillis=1000")) {
      assertThat(explainsFor(db, JOIN + " WHERE w1.id = ")).isOne();
    }
  }

  @Test
  void listenerGetsAnEarlierPlansEstimateWhileTheWorstCaseIsFarBelowTheLimit() throws SQLException {
    try (EstimatingConnection db = connect("plancast.rejectMillis=1000")) {
      Heard heard = Heard.on(db);

      assertThat(explainsFor(db, JOIN + " WHERE w1.id <= ")).isBetween(3, FEW);
      assertThat(heard.executions).hasSize(RUNS).allMatch(run -> run.estimate().isPresent());
      assertThat(Wiretap.explains()).isZero();

      db.setClientInfo("plancast.rejectRows", "1");
      assertThatThrownBy(() -> execute(db, JOIN + " WHERE w1.id <= 99"))
          .isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void joinWithoutABoundIsPlannedSeldomUntilALimitMayRefuseIt() throws SQLException {
    try (Connection db = connect("plancast.warnMillis=1000");
        CapturedLog log = new CapturedLog("dev.plancast")) {
      assertThat(explainsFor(db, WITHOUT_A_BOUND)).isBetween(3, FEW);
      assertThat(log.lines).anyMatch(line -> line.contains("planned less often"));

      db.setClientInfo("plancast.rejectMillis", "1000");
      execute(db, WITHOUT_A_BOUND + 99);
      assertThat(Wiretap.explains()).isOne();
    }
  }

  private static int explainsFor(Connection db, String sqlBeforeValue) throws SQLException {
    Wiretap.take();
    for (int value = 1; value <= RUNS; value++) {
      execute(db, sqlBeforeValue + value);
    }
    return Wiretap.explains();
  }

  private static EstimatingConnection connect(String options) throws SQLException {
    return DB.connect(Wiretap.OPTION + "&plancast.rememberSeconds=600&" + options);
  }
}
