package dev.plancast.internal.model;

import dev.plancast.internal.log.Log;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Reloads a model whose file has changed. It keeps no thread between checks. Threads share it. */
final class FileWatch {

  private static final long INTERVAL = TimeUnit.SECONDS.toNanos(1);

  private final Path file;
  private final Supplier<Model.Version> loader;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicLong checked = new AtomicLong(System.nanoTime());
  private Object stamp;

  /** Call this before the first load, so that a change during that load isn't missed. */
  FileWatch(Path file, Supplier<Model.Version> loader) {
    this.file = file;
    this.loader = loader;
    this.stamp = stamp();
  }

  /** Checks at most once a second, on another thread: no query should wait for a disk. */
  void checkSoon(Model model) {
    long last = checked.get();
    long now = System.nanoTime();
    if (now - last >= INTERVAL && checked.compareAndSet(last, now) && !lock.isLocked()) {
      Thread thread = new Thread(null, () -> check(model), "plancast-model-watch", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  void check(Model model) {
    lock.lock();
    try {
      Object current = stamp();
      if (!current.equals(stamp)) {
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
