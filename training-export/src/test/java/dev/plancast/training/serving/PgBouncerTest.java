package dev.plancast.training.serving;

import static dev.plancast.training.serving.Served.LIGHT;
import static dev.plancast.training.serving.Served.LIGHT_ANSWER;
import static dev.plancast.training.serving.Served.RUNAWAY;
import static dev.plancast.training.serving.Served.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.Await;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PgBouncerTest implements ServerContract {

  private static final String SHOP = TestPostgres.newDatabase(Shop.SCHEMA);

  private PgBouncer bouncer;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    bouncer = PgBouncer.start(folder, "transaction");
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (bouncer != null) {
      bouncer.stop();
    }
  }

  /** Before 1.21, PgBouncer can't follow statements that pgjdbc prepares on the server. */
  @Override
  public String url() {
    return TestPostgres.onPort(SHOP, bouncer.port()) + "&prepareThreshold=0";
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void estimatingLeavesTheOnlyServerConnectionFreeAndClean(boolean autoCommit) throws SQLException {
    try (EstimatingConnection first = Served.connect(url());
        Connection second = Served.connect(url())) {
      first.setAutoCommit(autoCommit);
      for (int i = 0; i < 7; i++) {
        first.estimate("SELECT * FROM item WHERE product = ?", i);
      }
      assertThatThrownBy(() -> first.estimate("SELECT no_such_column"))
          .hasFieldOrPropertyWithValue("SQLState", "42703");
      assertThatThrownBy(() -> value(first, RUNAWAY)).isInstanceOf(QueryRejectedException.class);

      assertThat(value(second, LIGHT)).isEqualTo(LIGHT_ANSWER);
      assertThat(value(second, "SELECT count(*) FROM pg_prepared_statements")).isEqualTo("0");
      assertThat(value(second, "SHOW transaction_read_only")).isEqualTo("off");
    }
  }

  @Test
  void cancelMillisReachesTheServerAndTheRunawayIsThenRefused(@TempDir Path folder)
      throws Exception {
    PgBouncer roomy = PgBouncer.start(folder, "transaction", 2);
    try (Connection db =
        Served.connect(
            TestPostgres.onPort(SHOP, roomy.port()) + "&prepareThreshold=0&plancast.learn=true")) {
      value(db, LIGHT);
      db.setClientInfo("plancast.cancelMillis", "400");
      assertThatThrownBy(() -> value(db, "SELECT pg_sleep(120)"))
          .hasFieldOrPropertyWithValue("SQLState", "57014");
      // On a busy machine, the server may not say in time that the statement was working.
      Await.until(
          () ->
              catchThrowable(() -> value(db, "SELECT pg_sleep(120)"))
                  instanceof QueryRejectedException);
    } finally {
      roomy.stop();
    }
  }

  @Test
  void waitingBehindAFullPoolGetsNothingRefused() throws Exception {
    String sql = "SELECT count(*) FROM generate_series(1, 3)";
    try (Connection db =
            Served.connect(
                url()
                    + "&plancast.learn=true&plancast.rejectMillis=300&plancast.rememberSeconds=600");
        Connection hog = DriverManager.getConnection(url())) {
      value(db, sql);
      for (String cancelMillis : List.of("off", "off", "off", "200")) {
        db.setClientInfo("plancast.cancelMillis", cancelMillis);
        hog.setAutoCommit(false);
        value(hog, "SELECT 1");
        FutureTask<Throwable> waiter = new FutureTask<>(() -> catchThrowable(() -> value(db, sql)));
        new Thread(waiter).start();
        Thread.sleep(600);
        hog.setAutoCommit(true);
        assertThat(waiter.get() instanceof QueryRejectedException).isFalse();
      }

      try (Connection next =
          Served.connect(
              url() + "&plancast.learn=true&plancast.rejectMillis=300&plancast.cancelMillis=200")) {
        assertThat(catchThrowable(() -> value(next, sql)) instanceof QueryRejectedException)
            .isFalse();
      }
    }
  }

  @Test
  void clientsThatTakeTurnsOnItEachSeeTheirOwnResults() throws Exception {
    Callable<List<String>> client =
        () -> {
          try (Connection connection = Served.connect(url() + "&plancast.rememberSeconds=0")) {
            return Tour.of(connection);
          }
        };
    List<String> alone = client.call();
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<List<String>> seen : threads.invokeAll(Collections.nCopies(3, client))) {
        assertThat(seen.get()).containsExactlyElementsOf(alone);
      }
    } finally {
      threads.shutdown();
    }
  }
}
