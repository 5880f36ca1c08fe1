package dev.plancast.internal.guard.budget;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.thread.Daemon;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Renews keys' leases from the store, in batches and on a thread of its own. That thread ends when
 * it is idle and closes its connection, so there is nothing to shut down. Threads may share one.
 */
final class LeaseRenewer {
  private static final int BATCH_KEYS = 500;

  /** A busy key costs the store one exchange in this time. */
  private static final long PAUSE_MILLIS = 25;

  private static final long IDLE_SECONDS = 60;
  private static final long RECONNECT_NANOS = 2_000_000_000L;

  private final String url;
  private final String database;
  private final BlockingQueue<KeyBalance> due = new LinkedBlockingQueue<>(RateBudgets.MOST_KEYS);
  private final AtomicBoolean running = new AtomicBoolean();

  // Only the running thread uses these.
  private boolean storeIsDown;
  private long failedAt;

  LeaseRenewer(String url, String database) {
    this.url = url;
    this.database = database;
  }

  /** Never waits. */
  void renewIfDue(KeyBalance balance) {
    if (balance.claimRenewal()) {
      if (!due.offer(balance)) {
        balance.endRenewal(OptionalDouble.empty(), System.nanoTime());
      }
      start();
    }
  }

  private void start() {
    if (!running.get() && running.compareAndSet(false, true)) {
      Daemon.of("plancast-budget-store", this::run).start();
    }
  }

  private void run() {
    try (RedisBuckets store = new RedisBuckets(url, database)) {
      for (KeyBalance first = nextDue(); first != null; first = nextDue()) {
        List<KeyBalance> batch = new ArrayList<>(List.of(first));
        due.drainTo(batch, BATCH_KEYS - 1);
        renew(batch, store);
        Thread.sleep(batch.size() < BATCH_KEYS ? PAUSE_MILLIS : 0);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    } finally {
      running.set(false);
    }
    if (!due.isEmpty()) {
      start();
    }
  }

  private @Nullable KeyBalance nextDue() throws InterruptedException {
    return due.poll(IDLE_SECONDS, TimeUnit.SECONDS);
  }

  private void renew(List<KeyBalance> batch, RedisBuckets store) throws InterruptedException {
    double[] taken = batch.stream().mapToDouble(it -> it.startRenewal(System.nanoTime())).toArray();
    double[] stored = null;
    try {
      if (!storeIsDown || System.nanoTime() - failedAt > RECONNECT_NANOS) {
        stored = store.take(batch, taken);
        answered(store);
      }
    } catch (ExecutionException | TimeoutException | RuntimeException | LinkageError e) {
      failed(store, e);
    } finally {
      for (int i = 0; i < batch.size(); i++) {
        OptionalDouble left =
            stored == null ? OptionalDouble.empty() : OptionalDouble.of(stored[i]);
        batch.get(i).endRenewal(left, System.nanoTime());
      }
    }
    batch.forEach(this::renewIfDue);
  }

  private void answered(RedisBuckets store) {
    if (storeIsDown) {
      storeIsDown = false;
      Log.DRIVER.log(Level.INFO, "Budgets are shared again, through " + store.address());
    }
  }

  private void failed(RedisBuckets store, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    Log.DRIVER.log(
        storeIsDown ? Level.DEBUG : Level.WARNING,
        "The budget store at "
            + store.address()
            + " can't be used, so this JVM keeps local budgets until it can: "
            + MessageText.oneLine(cause.toString()));
    storeIsDown = true;
    failedAt = System.nanoTime();
    store.disconnect();
  }
}
