package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class CostScopeTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void showsAnNPlusOneAndSumsItsCost() throws SQLException {
    try (Connection db = DB.connect("plancast.sample=0");
        CostScope scope = CostScope.open()) {
      value(db, "SELECT count(*) FROM item");
      for (int id = 1; id <= 20; id++) {
        value(db, "SELECT * FROM item WHERE id = " + id);
      }

      assertThat(scope.executions()).isEqualTo(21);
      assertThat(scope.rows()).isEqualTo(21);
      assertThat(scope.estimatedRows()).isEqualTo(21);
      assertThat(scope.estimatedMillis()).isPositive();
      assertThat(scope.millis()).isPositive();
      assertThat(scope.repeated()).map(CostScope.Entry::executions).containsExactly(20L);
      assertThat(scope.toString()).contains("\n  20 x SELECT * FROM item WHERE id = ?: estimated");
    }
  }

  @Test
  void scopesNestAndCountOnlyTheirOwnThreadWhileOpen() throws Exception {
    try (Connection db = DB.connect("");
        CostScope outer = CostScope.open()) {
      CostScope inner = CostScope.open();
      value(db, LOOKUP);
      inner.close();
      value(db, LOOKUP);
      assertThat(Background.start(() -> value(db, LOOKUP)).failure()).isNull();

      assertThat(inner.executions()).isEqualTo(1);
      assertThat(outer.executions()).isEqualTo(2);
    }
  }
}
