package dev.plancast.internal.observe.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/** Feeds the {@link RecordTap} from one connection. */
public final class TapObserver implements Observer {
  private static final Optional<RecordTap> TAP =
      ServiceLoader.load(RecordTap.class, RecordTap.class.getClassLoader()).findFirst();

  /** A loop may borrow a connection for each statement. */
  private static final LoopFinder LOOPS = new LoopFinder();

  private final RecordTap tap;
  private final Callers callers;
  private final Session session;

  private TapObserver(RecordTap tap, Callers callers, Session session) {
    this.tap = tap;
    this.callers = callers;
    this.session = session;
  }

  /** Returns nothing unless a tap is on the class path, as it is only in tests. */
  public static Optional<Observer> of(Options options, Session session) {
    return TAP.map(tap -> new TapObserver(tap, Callers.of(options), session));
  }

  @Override
  public void onVerdict(Database database, JudgedRequest execution) {
    if (tap.isListening()) {
      LOOPS.started(execution.request(), callers, line -> send(line, database));
    } else {
      LOOPS.lostTrack();
    }
  }

  @Override
  public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {
    if (!tap.isListening() || !outcome.ranOrTimedOut()) {
      return;
    }
    String caller = LOOPS.ended(execution.request(), outcome.rows(), line -> send(line, database));
    Map<String, Query> shapes = new LinkedHashMap<>();
    for (Query query : execution.request().queries()) {
      if (query.command().kind() == Kind.QUERY) {
        shapes.putIfAbsent(LoopFinder.shape(query.command().masked()), query);
      }
    }
    OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
    shapes.forEach(
        (shape, query) ->
            RecordedSql.of(query, List.of())
                .map(sql -> RecordLine.ofStatement(shape, sql.withSafeValues(), caller, now))
                .ifPresent(line -> send(line, database)));
  }

  private void send(RecordLine line, Database database) {
    try {
      tap.accept(new String(line.toBytes(), US_ASCII), database.name(), session.source()::run);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
