package dev.plancast.internal.model;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.thread.Daemon;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Reloads a model whose file has changed. Threads share it. */
final class FileWatch {

  private static final long INTERVAL_MILLIS = 500;

  /** A thread that outlived its application would keep all of that application's classes. */
  private static final int IDLE_CHECKS = 120;

  private final Path file;
  private final Supplier<Model.Version> loader;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicBoolean watching = new AtomicBoolean();
  private volatile boolean used;
  private Object stamp;

  /** Call this before the first load, so that a change during that load isn't missed. */
  FileWatch(Path file, Supplier<Model.Version> loader) {
    this.file = file;
    this.loader = loader;
    this.stamp = stamp();
  }

  /** Has another thread check the file while the model is in use, so that no query waits. */
  void keepWatching(Model model) {
    if (!used) {
      used = true;
    }
    if (!watching.get() && watching.compareAndSet(false, true)) {
      check(model);
      Daemon.of("plancast-model-watch", () -> watch(model)).start();
    }
  }

  private void watch(Model model) {
    try {
      for (int idle = 0; idle < IDLE_CHECKS; idle = used ? 0 : idle + 1) {
        used = false;
        Thread.sleep(INTERVAL_MILLIS);
        check(model);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      watching.set(false);
    }
  }

  void check(Model model) {
    lock.lock();
    try {
      Object current = stamp();
      if (!current.equals(stamp) && !model.isUnloaded()) {
        stamp = current;
        model.replace(loader.get());
        Log.DRIVER.log(Level.INFO, "Picked up the new model in " + file);
      }
    } catch (RuntimeException e) {
      Log.DRIVER.log(Level.WARNING, "Keeping the model that is loaded: " + e.getMessage());
    } finally {
      lock.unlock();
    }
  }

  private Object stamp() {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Arrays.asList(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size());
    } catch (IOException e) {
      return "unreadable";
    }
  }
}
