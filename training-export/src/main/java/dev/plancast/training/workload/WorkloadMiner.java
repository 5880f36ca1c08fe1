package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.Server;
import dev.plancast.training.placeholder.PlaceholderFiller;
import dev.plancast.training.placeholder.Placeholders;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the joins and filters of a log's statements, with a server's help. For one thread. */
public final class WorkloadMiner implements AutoCloseable {

  /** One value for each placeholder would stand for all, so a short log is filled several times. */
  private static final int MOST_FILLINGS = 8;

  private static final int FILLED_STATEMENTS = 1_000;

  private final Server server;
  private final Catalog catalog;
  private final List<String> searchPath;
  private final PlaceholderFiller filler;
  private final StatementParser parser = new StatementParser();
  private @Nullable ReadOnlySession session;

  /** Makes a miner, which closes the filler with itself. */
  public WorkloadMiner(
      Server server, Catalog catalog, List<String> searchPath, PlaceholderFiller filler) {
    this.server = server;
    this.catalog = catalog;
    this.searchPath = searchPath;
    this.filler = filler;
  }

  /** Mines as many statements as the deadline allows. Throws only if the connection is lost. */
  public Workload mine(List<String> log, Instant deadline) throws SQLException {
    List<LoggedStatement> mined = new ArrayList<>();
    Map<String, String> unusable = new LinkedHashMap<>();
    Deque<String> toFillAgain = new ArrayDeque<>();
    int read = 0;
    int withoutQuery = 0;
    for (; read < log.size() && Instant.now().isBefore(deadline); read++) {
      String query = ReadingPart.of(log.get(read)).orElse(null);
      if (query == null) {
        withoutQuery++;
        continue;
      }
      String statement = log.get(read);
      if (add(filler.fill(query), mined, reason -> unusable.put(statement, reason))
          && Placeholders.occurIn(query)) {
        toFillAgain.add(query);
      }
    }
    int fillings = Math.min(MOST_FILLINGS, FILLED_STATEMENTS / Math.max(1, mined.size()));
    for (int filling = 1; filling < fillings; filling++) {
      for (String query : toFillAgain) {
        if (Instant.now().isBefore(deadline)) {
          add(filler.fill(query), mined, reason -> {});
        }
      }
    }
    return new Workload(List.copyOf(mined), unusable, withoutQuery, read);
  }

  @Override
  public void close() throws SQLException {
    try (filler;
        parser) {
      if (session != null) {
        session.close();
      }
    }
  }

  private boolean add(String query, List<LoggedStatement> mined, Consumer<String> failure)
      throws SQLException {
    try {
      return mined.add(StatementMiner.mine(query, parser, new Scope(catalog, searchPath)));
    } catch (StatementParser.Unparsed e) {
      ReadOnlySession planner = session == null ? new ReadOnlySession(server) : session;
      session = planner;
      try {
        return mined.add(PlanMiner.mine(query, planner.plan(planner.check(query), true), catalog));
      } catch (ReadOnlySession.Unsafe unsafe) {
        failure.accept(String.valueOf(unsafe.getMessage()));
      } catch (SQLException refused) {
        if (planner.isLost()) {
          throw refused;
        }
        failure.accept("fails on the server");
      }
      return false;
    }
  }
}
