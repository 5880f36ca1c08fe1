package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DataSourceTest {

  private static final TestDatabase DB =
      TestDatabase.create(TestDatabase.SHOP + "; CREATE ROLE teller LOGIN");

  private final PlancastDataSource bean = new PlancastDataSource();

  @Test
  void beanConnectsAsItsUserUnlessTheCallNamesAnother() throws SQLException {
    bean.setUrl(DB.plainUrl("").replace("user=postgres&", ""));
    bean.setUsername("teller");
    try (Connection own = bean.getConnection();
        Connection named = bean.getConnection("postgres", "")) {
      assertThat(value(own, "SELECT current_user")).isEqualTo("teller");
      assertThat(value(named, "SELECT current_user")).isEqualTo("postgres");
    }
  }

  @Test
  void optionsInTheBeansUrlComeFirst() throws SQLException {
    bean.setUrl(DB.url("plancast.rejectRows=500"));
    bean.setOption("rejectRows", "off");
    try (Connection connection = bean.getConnection()) {
      refusal(connection, "SELECT * FROM item");
    }
  }

  @Test
  void policyAndListenerApplyToTheConnectionsHandedOutAfterThem() throws SQLException {
    Heard heard = new Heard();
    bean.setUrl(DB.plainUrl(""));
    try (Connection earlier = bean.getConnection()) {
      bean.addListener(heard);
      bean.setPolicy(execution -> Optional.of("the shop is shut"));
      try (Connection later = bean.getConnection()) {
        execute(earlier, LOOKUP);
        assertThat((Throwable) refusal(later, LOOKUP)).hasMessageContaining("the shop is shut");
      }
    }
    assertThat(heard.verdicts()).containsExactly(Verdict.REJECTED);
  }

  @Test
  void statementIsNotPlannedOnceItsConnectionIsBackInThePool() throws SQLException {
    List<Execution> heard = new ArrayList<>();
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(DB.plainUrl(""));
      PlancastDataSource source = new PlancastDataSource(pool);
      source.addListener(
          new EstimateListener() {
            @Override
            public void onEstimate(Execution execution) {
              heard.add(execution);
            }

            @Override
            public boolean acceptsApproximateEstimates() {
              return true;
            }
          });
      try (Connection connection = source.getConnection();
          PreparedStatement range =
              connection.prepareStatement("SELECT * FROM item WHERE id < ?")) {
        for (int id = 1; id <= 5; id++) {
          range.setInt(1, id);
          range.execute();
        }
      }

      assertThat(heard.get(4).estimate()).isEmpty();
    }
  }

  @Test
  void beanWithoutAUrlSaysWhatItNeeds() {
    assertThatThrownBy(bean::getConnection).hasMessageContaining("set its url");
  }

  @Test
  void closingItClosesThePoolThatItWraps() throws SQLException {
    HikariDataSource pool = new HikariDataSource();
    new PlancastDataSource(pool).close();
    assertThat(pool.isClosed()).isTrue();
  }
}
