package dev.plancast.internal.jvm;

import dev.plancast.internal.thread.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a file has been changed or replaced, or that a link on its path leads elsewhere.
 * Threads share it.
 */
public final class FileWatch {

  private static final long INTERVAL_MILLIS = 500;

  /** A thread that outlived its application would keep all of that application's classes. */
  private static final int IDLE_CHECKS = 120;

  private final Path file;
  private final long settleMillis;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicBoolean watching = new AtomicBoolean();
  private volatile boolean used;
  private @Nullable Stamp stamp;

  private record Stamp(@Nullable Object key, FileTime modified, long size) {}

  /**
   * Call this before the first read, so that a change during that read isn't missed.
   *
   * @param settle how long a file must have been left alone, in case it is still being written
   */
  public FileWatch(Path file, Duration settle) {
    this.file = file;
    this.settleMillis = settle.toMillis();
    this.stamp = stamp();
  }

  /** Has another thread check the file while it is in use, so that no query waits. */
  public void keepWatching(Runnable reload) {
    if (!used) {
      used = true;
    }
    if (!watching.get() && watching.compareAndSet(false, true)) {
      check(reload);
      Daemon.of("plancast-file-watch", () -> watch(reload)).start();
    }
  }

  /** Reloads the file now if it has changed. */
  public void check(Runnable reload) {
    lock.lock();
    try {
      Stamp current = stamp();
      if (!Objects.equals(current, stamp) && hasSettled(current)) {
        stamp = current;
        reload.run();
      }
    } finally {
      lock.unlock();
    }
  }

  private void watch(Runnable reload) {
    try {
      for (int idle = 0; idle < IDLE_CHECKS; idle = used ? 0 : idle + 1) {
        used = false;
        Thread.sleep(INTERVAL_MILLIS);
        check(reload);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      watching.set(false);
    }
  }

  private boolean hasSettled(@Nullable Stamp current) {
    return current == null
        || Math.abs(System.currentTimeMillis() - current.modified.toMillis()) >= settleMillis;
  }

  /** Returns null for a file that can't be read, which the reload will report. */
  private @Nullable Stamp stamp() {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Files.isReadable(file)
          ? new Stamp(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size())
          : null;
    } catch (IOException e) {
      return null;
    }
  }
}
