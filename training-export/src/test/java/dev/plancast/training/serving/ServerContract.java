package dev.plancast.training.serving;

import static dev.plancast.training.serving.Served.LIGHT;
import static dev.plancast.training.serving.Served.LIGHT_ANSWER;
import static dev.plancast.training.serving.Served.RUNAWAY;
import static dev.plancast.training.serving.Served.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.QueryRejectedException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What must hold on every kind of server. */
interface ServerContract {

  /** Returns the plain URL of a shop on that server. */
  String url();

  @Test
  default void anApplicationSeesWhatItWouldOnPlainPgjdbc() throws Exception {
    try (Connection plain = DriverManager.getConnection(url());
        Connection guarded = Served.connect(url())) {
      assertThat(Tour.of(guarded)).containsExactlyElementsOf(Tour.of(plain));
    }
  }

  @Test
  default void everyStatementThatSucceedsWasEstimated() throws Exception {
    List<Execution> succeeded = new ArrayList<>();
    try (EstimatingConnection connection = Served.connect(url())) {
      connection.addListener(
          new EstimateListener() {
            @Override
            public void onOutcome(Execution execution, Outcome outcome) {
              if (outcome.failure().isEmpty()) {
                succeeded.add(execution);
              }
            }
          });
      Tour.of(connection);
    }

    assertThat(succeeded)
        .hasSizeGreaterThan(20)
        .allSatisfy(execution -> assertThat(execution.estimate()).as(execution.sql()).isPresent());
  }

  @Test
  default void theModelSeesTheCorrelationThatThePlannerMisses() throws SQLException {
    try (EstimatingConnection connection = Served.connect(url())) {
      Estimate estimate =
          connection.estimate("SELECT * FROM orders WHERE state = ? AND total < ?", "open", 10);

      assertThat(estimate.source()).isEqualTo(Estimate.Source.MODEL);
      assertThat(estimate.plannerRows()).isLessThan(20);
      assertThat(estimate.rows()).isBetween(75.0, 300.0);
    }
  }

  @Test
  default void aStoppedTrialLeavesTheTransactionUsable() throws SQLException {
    try (Connection connection = Served.connect(url() + "&plancast.trial=true")) {
      connection.setAutoCommit(false);
      String started = value(connection, "SELECT now()");

      assertThatThrownBy(
              () -> value(connection, "SELECT pg_sleep(120) /*plancast.rejectMillis='100'*/"))
          .isInstanceOf(QueryRejectedException.class)
          .hasMessageContaining("it was tried");
      assertThat(value(connection, "SELECT now()")).isEqualTo(started);
    }
  }

  @Test
  default void aRefusalLeavesTheTransactionUsable() throws SQLException {
    try (Connection connection = Served.connect(url())) {
      connection.setAutoCommit(false);
      String started = value(connection, "SELECT now()");

      assertThatThrownBy(() -> value(connection, RUNAWAY))
          .isInstanceOf(QueryRejectedException.class);
      assertThat(value(connection, LIGHT)).isEqualTo(LIGHT_ANSWER);
      assertThat(value(connection, "SELECT now()")).isEqualTo(started);
    }
  }
}
