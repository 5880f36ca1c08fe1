package dev.plancast.internal.jvm;

import dev.plancast.internal.thread.Daemon;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes the driver's timers. */
public final class Timers {
  private static final long IDLE_SECONDS = 5;

  private Timers() {}

  /** Returns a timer whose thread ends when it has no task, and so holds no class loader. */
  public static ScheduledExecutorService named(String name) {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(1, work -> Daemon.of(name, work));
    timer.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }
}
