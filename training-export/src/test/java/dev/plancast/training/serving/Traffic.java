package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.training.Await;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** Threads that run one statement over and over, each on a connection that it keeps. */
final class Traffic implements AutoCloseable {

  private static final int THREADS = 3;

  private final BlockingQueue<Estimate> estimates = new LinkedBlockingQueue<>();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final List<Thread> threads;
  private volatile boolean open = true;

  Traffic(String url) {
    threads = Stream.generate(() -> new Thread(() -> run(url))).limit(THREADS).toList();
    threads.forEach(Thread::start);
  }

  /** Returns the estimate of a statement that started after this call. */
  Estimate next() throws Exception {
    estimates.clear();
    Await.until(() -> estimates.size() > 10 * THREADS || !failures.isEmpty());
    assertThat(failures).isEmpty();
    return estimates.stream().reduce((earlier, later) -> later).orElseThrow();
  }

  @Override
  public void close() throws InterruptedException {
    open = false;
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(failures).isEmpty();
  }

  private void run(String url) {
    try (EstimatingConnection connection = Served.connect(url)) {
      while (open) {
        assertThat(Served.value(connection, Served.LIGHT)).isEqualTo(Served.LIGHT_ANSWER);
        estimates.add(connection.lastEstimate().orElseThrow());
      }
    } catch (SQLException | RuntimeException | AssertionError e) {
      failures.add(e);
    }
  }
}
