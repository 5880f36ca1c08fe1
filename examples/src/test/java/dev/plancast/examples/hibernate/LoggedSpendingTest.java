package dev.plancast.examples.hibernate;

import static dev.plancast.examples.hibernate.LoggedSpending.FETCHED;
import static dev.plancast.examples.hibernate.LoggedSpending.LAZY;
import static dev.plancast.examples.hibernate.LoggedSpending.spending;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.CostScope;
import dev.plancast.QueryRejectedException;
import dev.plancast.examples.Output;
import dev.plancast.examples.ShopDatabase;
import dev.plancast.examples.shop.Purchase;
import org.hibernate.JDBCException;
import org.hibernate.SessionFactory;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class LoggedSpendingTest {

  private static final ShopDatabase SHOP = ShopDatabase.filled();
  private static final SessionFactory sessions =
      LoggedSpending.open(SHOP.url() + "&plancast.rejectRows=10000&plancast.logMillis=off");

  @AfterAll
  static void close() {
    sessions.close();
  }

  @Test
  void logsEachStatementWithItsCallerAndWithoutItsValues() throws Throwable {
    Output output = Output.of(() -> LoggedSpending.main(SHOP.url()));

    assertThat(output.printed()).filteredOn("Oslo spent 597"::equals).hasSize(2);
    assertThat(output.logged())
        .noneMatch(line -> line.contains("Oslo"))
        .filteredOn(line -> line.contains("from Purchase"))
        .hasSize(5)
        .allSatisfy(
            line ->
                assertThat(line)
                    .startsWith("Estimated ")
                    .contains("and 30 rows", "at dev.plancast.examples.shop.Customer.spent("));
  }

  @Test
  void aScopeShowsTheNPlusOne() {
    try (CostScope scope = CostScope.open()) {
      spending(sessions, LAZY, "Oslo");

      assertThat(scope.repeated()).extracting(CostScope.Entry::executions).containsExactly(5L);
    }
  }

  @Test
  void aJoinFetchKeepsToTheBudget() {
    try (CostScope scope = CostScope.open()) {
      spending(sessions, FETCHED, "Oslo");

      assertThat(scope.repeated()).isEmpty();
      assertThat(scope.estimatedRows()).isBetween(1.0, 1000.0);
    }
  }

  @Test
  void hibernateChoosesItsPostgresDialect() {
    assertThat(sessions.unwrap(SessionFactoryImplementor.class).getJdbcServices().getDialect())
        .isInstanceOf(PostgreSQLDialect.class);
  }

  @Test
  void aRefusalArrivesAsTheCauseOfAJdbcException() {
    assertThatThrownBy(() -> spending(sessions, FETCHED, "Lima"))
        .isInstanceOf(JDBCException.class)
        .hasCauseInstanceOf(QueryRejectedException.class);
  }

  @Test
  void generatedKeysAndChangesAreWritten() {
    Purchase purchase = new Purchase();
    purchase.customerId = 900;

    sessions.inTransaction(session -> session.persist(purchase));
    sessions.inTransaction(session -> session.find(Purchase.class, purchase.id).total = 12);

    Purchase saved = sessions.fromSession(session -> session.find(Purchase.class, 30_001));
    assertThat(saved.total).isEqualTo(12);
  }
}
