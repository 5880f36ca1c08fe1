package dev.plancast.training.label;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.UserError;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Safeguards;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.generate.JoinGraph;
import dev.plancast.training.placeholder.PlaceholderFiller;
import dev.plancast.training.privacy.KeptText;
import dev.plancast.training.privacy.Privacy;
import dev.plancast.training.sample.Sampler;
import dev.plancast.training.statistics.StatisticsReader;
import dev.plancast.training.workload.Workload;
import dev.plancast.training.workload.WorkloadMiner;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * What is known of a database before any query is run on it. Immutable.
 *
 * @param snapshot the samples as they were read, which queries draw their values from
 * @param stored the same without private text, which is all that may be written to a file
 */
public record Survey(
    Snapshot snapshot, Snapshot stored, Workload workload, JoinGraph joins, List<String> notices) {

  /** A model is of no use without these steps, so they get this long whatever the budget. */
  private static final Duration SHORTEST_STEP = Duration.ofSeconds(5);

  /** Reads the first server's tables and samples, and checks that the others have the same. */
  public static Survey take(
      List<Server> servers,
      List<String> log,
      Selection selection,
      long seed,
      Instant deadline,
      double load) {
    Server first = servers.get(0);
    try (Connection connection = first.connect()) {
      Safeguards safeguards = Safeguards.of(connection);
      Catalog catalog = CatalogReader.read(connection, selection);
      if (catalog.tables().isEmpty()) {
        throw new UserError(
            first
                + " has no tables to train on: check the database's name, the role's privileges and the table patterns");
      }
      servers.stream().skip(1).forEach(replica -> requireTables(replica, catalog, selection));
      Workload workload;
      try (WorkloadMiner miner =
          new WorkloadMiner(
              first,
              catalog,
              safeguards.briefly(connection, () -> searchPath(connection)),
              new PlaceholderFiller(first, selection, share(deadline, 8).dividedBy(2), load))) {
        workload = miner.mine(log, Instant.now().plus(share(deadline, 4)));
      }
      JoinGraph joins = new JoinGraph(catalog, workload);
      List<String> notices = new ArrayList<>();
      if (workload.size() < log.size()) {
        notices.add(
            "There was time to parse %d of the log's %d statements: allow more --minutes for all."
                .formatted(workload.size(), log.size()));
      }
      if (joins.edges().isEmpty() && catalog.tables().size() > 1) {
        notices.add(
            "No foreign key or logged query joins these tables, so the model will know little of joins: give a --workload that has some.");
      }
      Snapshot snapshot =
          Sampler.sample(
              connection,
              catalog,
              KeptText.addTo(workload.usage(joins.edges()), catalog, workload, selection::keeps),
              seed,
              share(deadline, 3),
              load,
              notices::add);
      if (snapshot.catalog().tables().stream().allMatch(table -> table.rows() == 0)) {
        throw new UserError(
            "every table of " + first + " is empty: train on a database that holds realistic data");
      }
      Privacy.Result stored = Privacy.apply(snapshot);
      notices.addAll(stored.notices());
      Snapshot whole = StatisticsReader.addTo(stored.snapshot(), connection, notices::add);
      return new Survey(snapshot, whole, workload, joins, List.copyOf(notices));
    } catch (SQLException e) {
      throw unreadable(first, e);
    }
  }

  /** Leaves the rest of the time for labelling. */
  private static Duration share(Instant deadline, int parts) {
    Duration share = Duration.between(Instant.now(), deadline).dividedBy(parts);
    return share.compareTo(SHORTEST_STEP) < 0 ? SHORTEST_STEP : share;
  }

  private static void requireTables(Server replica, Catalog wanted, Selection selection) {
    try (Connection connection = replica.connect()) {
      Catalog found = CatalogReader.read(connection, selection);
      for (Table table : wanted.tables()) {
        if (found.find(table.name().schema(), table.name().name()).isEmpty()) {
          throw new UserError(
              replica
                  + " lacks "
                  + table.name()
                  + ": every --url must name a copy of the same database");
        }
      }
    } catch (SQLException e) {
      throw unreadable(replica, e);
    }
  }

  private static List<String> searchPath(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT current_schemas(false)::text[]")) {
      row.next();
      return List.of((String[]) row.getArray(1).getArray());
    }
  }

  private static UserError unreadable(Server server, SQLException e) {
    return new UserError("can't read the tables of " + server + ": " + SqlErrors.reason(e));
  }
}
