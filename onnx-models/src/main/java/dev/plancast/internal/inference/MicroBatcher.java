package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the requests that arrive during a run into one batch for the next. A lone request never
 * waits. It has no thread of its own: the first caller of each batch runs it for all.
 */
final class MicroBatcher implements Runner {

  private static final class Gathering {
    final List<EncodedNode> fresh = new ArrayList<>();
    final Map<EncodedNode, float[]> results = new HashMap<>();
    final CompletableFuture<Map<EncodedNode, float[]>> outcome = new CompletableFuture<>();
  }

  private final Runner runner;
  private final long longestWaitNanos;
  private final int mostNodes;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private @Nullable Gathering open;
  private int running;

  /**
   * Wraps a runner.
   *
   * @param longestWait after this, a batch starts though another is still running
   * @param mostNodes a batch of this size starts at once
   */
  MicroBatcher(Runner runner, Duration longestWait, int mostNodes) {
    this.runner = runner;
    this.longestWaitNanos = longestWait.toNanos();
    this.mostNodes = mostNodes;
  }

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    Gathering batch;
    boolean first;
    lock.lock();
    try {
      first = open == null;
      batch = open == null ? new Gathering() : open;
      batch.fresh.addAll(fresh);
      batch.results.putAll(results);
      open = batch.fresh.size() < mostNodes ? batch : null;
      if (first) {
        awaitTurn(batch);
      } else if (open == null) {
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
    if (first) {
      runForAll(batch);
    }
    try {
      Map<EncodedNode, float[]> all = batch.outcome.join();
      fresh.forEach(node -> results.put(node, all.get(node)));
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    runner.close();
  }

  private void awaitTurn(Gathering batch) {
    try {
      long left = longestWaitNanos;
      while (running > 0 && open == batch && left > 0) {
        left = changed.awaitNanos(left);
      }
    } catch (InterruptedException e) {
      // Others depend on this caller, so it runs the batch now and keeps the interrupt.
      Thread.currentThread().interrupt();
    }
    if (open == batch) {
      open = null;
    }
    running++;
  }

  private void runForAll(Gathering batch) {
    try {
      runner.run(batch.fresh, batch.results);
      batch.outcome.complete(batch.results);
    } catch (RuntimeException | Error e) {
      batch.outcome.completeExceptionally(e);
    } finally {
      lock.lock();
      try {
        running--;
        changed.signalAll();
      } finally {
        lock.unlock();
      }
    }
  }
}
