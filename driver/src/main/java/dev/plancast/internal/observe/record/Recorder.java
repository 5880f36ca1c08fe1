package dev.plancast.internal.observe.record;

import dev.plancast.Verdict;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.Worker;
import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.thread.Daemon;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Collects the statements that ran into a file. A JVM has one for each file; threads share it. */
public final class Recorder {

  /** The one thread that writes. */
  public static final Worker WORKER = new Worker("plancast-record", 8 << 20);

  private static final int MOST_OF_A_BATCH = 32;
  private static final int ENTRY_BYTES = 100;
  private static final Map<Path, Recorder> OPEN = new HashMap<>();
  private static final ReentrantLock OPENING = new ReentrantLock();
  private static final Duration TIMEOUT_AT_EXIT = Duration.ofSeconds(2);
  private static final int MOST_WAITING_CHARACTERS = 4 << 20;

  /** The file may have been moved away or compacted meanwhile. */
  private static final long REPEAT_AFTER = Duration.ofMinutes(10).toNanos();

  private final RecordFile file;
  private final RecordingQuotas quotas = new RecordingQuotas();
  private final LoopFinder loops = new LoopFinder();
  private final Queue<Waiting> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingCharacters = new AtomicLong();
  private final BoundedCache<String, Long> written = new BoundedCache<>();

  private Recorder(RecordFile file) {
    this.file = file;
  }

  /** Returns the recorder that the options ask for, or throws the error that fails the connect. */
  public static Optional<Observer> of(Options options) throws SQLException {
    String name = options.get(Option.RECORD);
    if (name.isEmpty() || name.equalsIgnoreCase("off")) {
      return Optional.empty();
    }
    long cap = (long) (options.get(Option.RECORD_MEGABYTES) * (1 << 20));
    OPENING.lock();
    try {
      Path path = RecordFile.locate(Path.of(name));
      Recorder open = OPEN.get(path);
      Recorder recorder = open != null ? open : new Recorder(RecordFile.open(path, cap));
      if (open == null) {
        if (OPEN.isEmpty()) {
          finishAtExit();
        }
        OPEN.put(path, recorder);
      }
      List<String> columns =
          List.of(options.get(Option.RECORD_TEXT).strip().split("\\s*,\\s*", -1));
      return Optional.of(new Recording(recorder, columns, Callers.of(options)));
    } catch (IOException | InvalidPathException e) {
      throw Options.invalid(Option.RECORD.key() + "=" + name + " can't be used: " + reason(e));
    } finally {
      OPENING.unlock();
    }
  }

  /** Records the statements of connections that allow the values of these columns. */
  private record Recording(Recorder recorder, List<String> columns, Callers callers)
      implements Observer {

    /**
     * Keeps a refused statement under its fingerprint, so that it can be found and estimated again.
     */
    @Override
    public void onVerdict(Database database, JudgedRequest execution) {
      if (execution.ruling().isRefusal()) {
        String shape = "refused " + execution.fingerprint();
        execution.request().queries().stream()
            .limit(MOST_OF_A_BATCH)
            .forEach(query -> recorder.record(query, columns, shape, ""));
      } else if (recorder.quotas.allows(
          LoopFinder.masked(execution.request()), System.nanoTime())) {
        recorder.loops.started(execution.request(), callers, recorder::addLoop);
      } else {
        recorder.loops.lostTrack();
      }
    }

    @Override
    public void onStop(Database database, JudgedRequest refused, Verdict earlier) {
      onVerdict(database, refused);
    }

    @Override
    public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {
      recorder.onOutcome(execution, outcome, columns);
    }
  }

  /** A line that the worker is to make, which takes its private values out. */
  private record Waiting(int characters, Supplier<RecordLine> line) {}

  private void onOutcome(JudgedRequest execution, MeasuredOutcome outcome, List<String> columns) {
    String caller = loops.ended(execution.request(), outcome.rows(), this::addLoop);
    // A statement that timed out is one that the model most needs to know.
    if (outcome.ranOrTimedOut()) {
      List<Query> queries = execution.request().queries();
      int stride = (queries.size() + MOST_OF_A_BATCH - 1) / MOST_OF_A_BATCH;
      for (int i = 0; i < queries.size(); i += stride) {
        record(queries.get(i), columns, "", caller);
      }
    }
  }

  /** Takes the shape to record it under, or an empty one for that of its text. */
  private void record(Query query, List<String> columns, String shape, String caller) {
    Kind kind = query.command().kind();
    String masked = query.command().masked();
    if ((kind == Kind.QUERY || kind == Kind.INDIRECT)
        && quotas.take(shape.isEmpty() ? masked : shape, System.nanoTime())) {
      String name = shape.isEmpty() ? LoopFinder.shape(masked) : shape;
      OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
      RecordedSql.of(query, columns)
          .ifPresent(
              sql ->
                  add(
                      sql.inlined().length(),
                      () -> RecordLine.ofStatement(name, sql.withSafeValues(), caller, now)));
    }
  }

  private void addLoop(RecordLine loop) {
    add(ENTRY_BYTES, () -> loop);
  }

  private void add(int characters, Supplier<RecordLine> line) {
    if (waitingCharacters.addAndGet(characters) > MOST_WAITING_CHARACTERS) {
      waitingCharacters.addAndGet(-characters);
    } else {
      waiting.add(new Waiting(characters, line));
      WORKER.offer(ENTRY_BYTES, this::write);
    }
  }

  private void write() {
    List<RecordLine> fresh = new ArrayList<>();
    long now = System.nanoTime();
    for (int left = waiting.size(); left > 0; left--) {
      Waiting next = waiting.remove();
      waitingCharacters.addAndGet(-next.characters());
      RecordLine line = next.line().get();
      String key = line.identity();
      Long last = written.get(key);
      if (last == null || now - last >= REPEAT_AFTER) {
        written.put(key, now, ENTRY_BYTES + 2L * key.length());
        fresh.add(line);
      }
    }
    try {
      if (!fresh.isEmpty()) {
        file.append(fresh);
      }
    } catch (IOException e) {
      Log.fault("Statements can't be recorded in " + file + ": " + reason(e), e);
    }
  }

  private static void finishAtExit() {
    try {
      Runtime.getRuntime()
          .addShutdownHook(Daemon.of("plancast-record-exit", () -> WORKER.await(TIMEOUT_AT_EXIT)));
    } catch (IllegalStateException e) {
      Log.fault("The JVM is exiting, so its last statements may not be recorded", e);
    }
  }

  private static String reason(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "its folder doesn't exist";
    }
    return e instanceof AccessDeniedException
        ? "this user may not write there"
        : String.valueOf(e.getMessage());
  }
}
