package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.util.PGobject;

/** Another thread reads a skipped statement's estimate while the application goes on. */
class LatePlanningTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  private final CountDownLatch binding = new CountDownLatch(1);
  private final CountDownLatch resume = new CountDownLatch(1);

  /** The EXPLAIN found no transaction, so it is about to begin and commit one of its own. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void savepointThatBeginsATransactionOutlastsTheExplain(boolean named) throws Exception {
    try (EstimatingConnection db = connect()) {
      runSkipped(db);
      db.commit();
      AtomicReference<Savepoint> savepoint = new AtomicReference<>();

      duringLatePlanning(
          db, () -> savepoint.getAndSet(named ? db.setSavepoint("s") : db.setSavepoint()));
      execute(db, "INSERT INTO note (body) VALUES ('undone')");
      db.rollback(savepoint.get());

      assertThat(TestDatabase.value(db, "SELECT count(*) FROM note")).isEqualTo("0");
    }
  }

  /** Releasing a savepoint releases all later ones, and the EXPLAIN runs under one. */
  @Test
  void releaseOfASavepointWaitsForTheExplain() throws Exception {
    try (EstimatingConnection db = connect()) {
      Savepoint savepoint = db.setSavepoint();
      runSkipped(db);
      AtomicBoolean overtook = new AtomicBoolean();
      duringLatePlanning(
          db,
          () -> {
            db.releaseSavepoint(savepoint);
            return overtook.getAndSet(resume.getCount() > 0);
          });

      assertThat(overtook).isFalse();
      assertThat(TestDatabase.value(db, "SELECT 1")).isEqualTo("1");
    }
  }

  private void duringLatePlanning(EstimatingConnection db, Callable<?> call) throws Exception {
    Background reader = Background.start(() -> db.lastEstimate().orElseThrow());
    assertThat(binding.await(1, TimeUnit.MINUTES)).isTrue();
    Background application = Background.start(call);
    TestDatabase.await(
        () ->
            application.task().isDone() || application.thread().getState() == Thread.State.WAITING);
    resume.countDown();
    assertThat(reader.failure()).isNull();
    assertThat(application.failure()).isNull();
  }

  private void runSkipped(Connection db) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement("SELECT * FROM item WHERE kind = ?")) {
      statement.setObject(1, new PausingValue());
      statement.execute();
    }
  }

  /** With nothing remembered, the value is first read when it is bound to the EXPLAIN. */
  private static EstimatingConnection connect() throws SQLException {
    EstimatingConnection db = DB.connect("plancast.rememberSeconds=0");
    db.setAutoCommit(false);
    return db;
  }

  /** Holds up any thread but the one that made it. */
  @SuppressWarnings("serial")
  private final class PausingValue extends PGobject {
    private final Thread maker = Thread.currentThread();

    PausingValue() {
      type = "text";
    }

    @Override
    public String getValue() {
      if (!maker.equals(Thread.currentThread())) {
        binding.countDown();
        try {
          resume.await();
        } catch (InterruptedException e) {
          throw new IllegalStateException(e);
        }
      }
      return "rare";
    }
  }
}
