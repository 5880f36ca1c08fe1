package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Drift;
import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.PlancastDataSource;
import dev.plancast.training.Await;
import dev.plancast.training.TestPostgres;
import java.nio.file.Path;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StaleModelTest {

  private static final String NEWCOMERS = "SELECT * FROM customer WHERE city = 'new town'";

  @Test
  void aTableThatGrewSinceTrainingIsReportedAndItsSampleScaled(@TempDir Path folder)
      throws Exception {
    Path model = folder.resolve("shop.plancast");
    Shop.model().write(model);
    PlancastDataSource source = new PlancastDataSource();
    source.setOption("model", model.toString());
    source.setUrl(
        TestPostgres.newDatabase(
            """
            CREATE TABLE customer (id int PRIMARY KEY, city text, country text, age int, joined date);
            INSERT INTO customer SELECT i, CASE WHEN i > 1000 THEN 'new town' ELSE 'city' || i % 50 END
              FROM generate_series(1, 4000) i;
            ANALYZE customer"""));
    List<Drift> heard = new CopyOnWriteArrayList<>();
    source.addListener(
        new EstimateListener() {
          @Override
          public void onDrift(Drift drift) {
            heard.add(drift);
          }
        });

    try (EstimatingConnection connection =
            source.getConnection().unwrap(EstimatingConnection.class);
        Statement statement = connection.createStatement()) {
      // The sample has no such city, so all that it can say is that the table has 1,000 rows.
      assertThat(connection.estimate(NEWCOMERS).rows()).isEqualTo(1_000);
      Await.until(
          () -> statement.execute("SELECT * FROM customer WHERE id = 1") && !heard.isEmpty());

      assertThat(connection.estimate(NEWCOMERS).rows()).isBetween(1_001.0, 9_000.0);
    }
    assertThat(heard)
        .singleElement()
        .extracting(Drift::message)
        .asString()
        .endsWith(
            "public.customer has grown from 1,000 rows to about 4,000 rows. Run plancast train again");
  }
}
