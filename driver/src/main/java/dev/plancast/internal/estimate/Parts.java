package dev.plancast.internal.estimate;

import dev.plancast.internal.request.Query;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Gathers the plans of one request's statements, in few round trips. For one thread. */
final class Parts {

  /** So many are planned one by one, which lets a batch of lookups prove to be one. */
  private static final int ALONE = 4;

  private static final int TOGETHER = 64;

  /** More might fill the socket while the server, which is answering, has stopped reading. */
  private static final int TOGETHER_BYTES = 32 << 10;

  private final Planner planner;
  private final boolean afresh;
  private final Deadline deadline;
  private final List<Part> parts = new ArrayList<>(1);
  private final List<Waiting> waiting = new ArrayList<>();
  private long waitingBytes;

  /** The runs that the last part has gained since it was made. */
  private int repeats;

  Parts(Planner planner, boolean afresh, Deadline deadline) {
    this.planner = planner;
    this.afresh = afresh;
    this.deadline = deadline;
  }

  /** Adds a statement that stands for so many of the request's. */
  void add(Query query, int runs) throws SQLException, NotEstimableException {
    if (afresh) {
      append(query, planner.planAfresh(query, deadline), runs);
    } else if (repeatsLast(query)) {
      repeats += runs;
    } else if (parts.size() < ALONE) {
      append(query, planner.plan(query, deadline), runs);
    } else {
      Planning known = planner.recall(query, deadline);
      if (known != null) {
        append(query, known, runs);
      } else {
        defer(query, runs);
      }
    }
  }

  /** Plans the statements that are still waiting. */
  void flush() throws SQLException, NotEstimableException {
    if (waiting.isEmpty()) {
      return;
    }
    List<Query> queries = waiting.stream().map(Waiting::query).toList();
    List<Planning> together = planner.planTogether(queries, deadline);
    for (int i = 0; i < queries.size(); i++) {
      // If one has no plan, those before it would still run, and must be judged.
      Query query = queries.get(i);
      Planning planning = together.isEmpty() ? planner.plan(query, deadline) : together.get(i);
      append(query, planning, waiting.get(i).runs);
    }
    waiting.clear();
    waitingBytes = 0;
  }

  /** Returns the statements that have been planned so far. */
  List<Part> planned() {
    if (repeats > 0) {
      int last = parts.size() - 1;
      parts.set(last, parts.get(last).plus(repeats));
      repeats = 0;
    }
    return parts;
  }

  private boolean repeatsLast(Query query) {
    Part last = parts.isEmpty() ? null : parts.get(parts.size() - 1);
    return last != null && last.planning().standsFor(query);
  }

  private void append(Query query, Planning planning, int runs) {
    planned().add(new Part(query, planning, runs));
  }

  private void defer(Query query, int runs) throws SQLException, NotEstimableException {
    long bytes = query.maxBytesSent();
    if (waiting.size() == TOGETHER || waitingBytes + bytes > TOGETHER_BYTES) {
      flush();
    }
    waiting.add(new Waiting(query, runs));
    waitingBytes += bytes;
  }

  private record Waiting(Query query, int runs) {}
}
