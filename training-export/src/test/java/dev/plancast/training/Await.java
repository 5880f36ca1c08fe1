package dev.plancast.training;

import java.time.Instant;
import java.util.concurrent.Callable;

/** Waits for something that another thread or process does. */
public final class Await {

  private Await() {}

  public static void until(Callable<Boolean> condition) throws Exception {
    Instant end = Instant.now().plusSeconds(120);
    while (!condition.call()) {
      if (Instant.now().isAfter(end)) {
        throw new AssertionError("still waiting after two minutes");
      }
      Thread.sleep(20);
    }
  }
}
