package dev.plancast.junit.internal;

import dev.plancast.training.check.CheckInput;
import java.io.IOException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;

/** What one test has run, by database. Threads may share one. */
final class TestRecording {
  /** The lines of a recording, and a way to the database that ran them. */
  record OfDatabase(String name, Callable<Connection> connections, Set<String> lines) {
    CheckInput input() throws IOException {
      CheckInput input = new CheckInput();
      for (String line : lines) {
        input.addRecorded("", line);
      }
      return input;
    }
  }

  private final Thread thread = Thread.currentThread();
  private final Map<String, OfDatabase> databases = new LinkedHashMap<>();

  boolean isOnThisThread() {
    return thread.equals(Thread.currentThread());
  }

  synchronized void add(String line, String database, Callable<Connection> connections) {
    databases
        .computeIfAbsent(database, name -> new OfDatabase(name, connections, new LinkedHashSet<>()))
        .lines()
        .add(line);
  }

  /** Returns what has been run so far, and forgets it. */
  synchronized List<OfDatabase> take() {
    List<OfDatabase> taken = new ArrayList<>(databases.values());
    databases.clear();
    return taken;
  }
}
