package dev.plancast.junit.internal;

import dev.plancast.internal.observe.record.RecordTap;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** Hands what the driver runs to the tests that are under way. The driver loads it as a service. */
public final class TestTap implements RecordTap {
  private static final List<TestRecording> RUNNING = new CopyOnWriteArrayList<>();

  /** For the service loader. */
  public TestTap() {}

  static void start(TestRecording recording) {
    RUNNING.add(recording);
  }

  static void stop(TestRecording recording) {
    RUNNING.remove(recording);
  }

  @Override
  public boolean isListening() {
    return !RUNNING.isEmpty();
  }

  /** What another thread runs, such as a web server's, may be for any of the tests. */
  @Override
  public void accept(String line, String database, Callable<Connection> connections) {
    List<TestRecording> own = RUNNING.stream().filter(TestRecording::isOnThisThread).toList();
    (own.isEmpty() ? RUNNING : own).forEach(test -> test.add(line, database, connections));
  }
}
