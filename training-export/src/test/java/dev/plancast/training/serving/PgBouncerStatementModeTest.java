package dev.plancast.training.serving;

import static dev.plancast.training.serving.Served.LIGHT;
import static dev.plancast.training.serving.Served.LIGHT_ANSWER;
import static dev.plancast.training.serving.Served.RUNAWAY;
import static dev.plancast.training.serving.Served.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In statement mode, PgBouncer closes a connection that is ever left in a transaction. */
class PgBouncerStatementModeTest {
  private static final String SHOP =
      TestPostgres.newDatabase(
          Shop.SCHEMA,
          """
          CREATE SEQUENCE counter;
          CREATE FUNCTION counting() RETURNS bigint IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN nextval(''counter''); END';
          CREATE FUNCTION marking() RETURNS text IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN RETURN set_config(''app.mark'', ''left'', false); END'""");

  @ParameterizedTest
  @ValueSource(strings = {"extended", "simple"})
  void planningKeepsTheConnectionAndLeavesNoTrace(String mode, @TempDir Path folder)
      throws Exception {
    PgBouncer bouncer = PgBouncer.start(folder, "statement");
    String url = TestPostgres.onPort(SHOP, bouncer.port()) + "&prepareThreshold=0";
    try (EstimatingConnection db = Served.connect(url + "&preferQueryMode=" + mode)) {
      assertThat(
              db.estimate("SELECT * FROM orders WHERE state IN (?, ?)", "open", "a\\'; --").rows())
          .isGreaterThan(100);
      assertThatThrownBy(() -> db.estimate("SELECT no_such_column"))
          .hasFieldOrPropertyWithValue("SQLState", "42703");
      assertThatThrownBy(() -> value(db, "SELECT no_such_column FROM orders"))
          .hasFieldOrPropertyWithValue("SQLState", "42703");
      assertThatThrownBy(() -> value(db, RUNAWAY)).isInstanceOf(QueryRejectedException.class);
      assertThat(value(db, LIGHT)).isEqualTo(LIGHT_ANSWER);

      long before = Long.parseLong(value(db, "SELECT nextval('counter')"));
      assertThat(value(db, "SELECT counting()")).isEqualTo(Long.toString(before + 1));
      db.estimate("SELECT marking()");
      assertThat(value(db, "SELECT current_setting('app.mark', true)")).isNullOrEmpty();
      assertThat(value(db, "SHOW transaction_read_only")).isEqualTo("off");
    } finally {
      bouncer.stop();
    }
  }
}
