package dev.plancast.training.migration;

import static dev.plancast.training.schema.SchemaStatement.words;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.migration.Relations.Relation;
import dev.plancast.training.schema.SchemaStatement;
import dev.plancast.training.statistics.PlannerStatistics.Size;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Applies a migration's statements to the copy one by one, and prices what the server did at
 * production's size. For one thread.
 */
final class StepEstimator {
  /** These are planned and never run, since they would fill the copy. */
  private static final Pattern DML = words("\\(|(select|with|insert|update|delete|merge)\\b");

  /** A SELECT of no table calls a function for its DDL. */
  private static final Pattern CALLS = words("select\\b(?!.*\\bfrom\\b)");

  private static final Pattern CHANGES_ROWS = words("(with\\b.*\\b)?(update|delete|merge)\\b");

  private static final Pattern FILLS =
      words(
          "create (\\w+ )*?(table|materialized view)\\b[^(]*(\\([^()]*\\)\\s*)*\\bas\\b(?!.*\\bno data\\s*$)");

  private static final Pattern REFRESH = words("refresh\\b");
  private static final Pattern TRUNCATE = words("truncate\\b");
  private static final Pattern VACUUM = words("vacuum\\b");
  private static final Pattern NO_ROLE = Pattern.compile("role \"(.*)\" does not exist");

  /** A row's header and line pointer. */
  private static final int ROW_OVERHEAD = 28;

  private static final int PAGE_BYTES = 8192;

  /** A statement that blocks for less than this needs no safer form. */
  private static final double NOTABLE_MILLIS = 10;

  private static final Size EMPTY = new Size(0, 0, 0, 0);

  /** A step, and whether a transaction block may hold it. */
  record Estimated(MigrationStep step, boolean inTransaction) {}

  private final PlanningCopy copy;
  private final Set<Long> existing;

  StepEstimator(PlanningCopy copy) throws SQLException {
    this.copy = copy;
    existing = copy.change(Relations::read).byOid().keySet();
  }

  /**
   * Applies a statement.
   *
   * @param path the statement that has set the script's search path
   */
  Estimated apply(SchemaStatement statement, String path) throws SQLException {
    boolean isDml = statement.startsWith(DML) && !statement.startsWith(CALLS);
    List<Prediction> queries = new ArrayList<>();
    if (isDml || statement.startsWith(FILLS)) {
      copy.set(path);
      queries.add(copy.estimate(statement.sql()));
    }
    Effects effects =
        copy.change(
            connection -> {
              Effects.execute(connection, path);
              return run((isDml ? "EXPLAIN " : "") + statement.sql(), connection);
            });
    copy.set(path);
    Set<String> scanned = new LinkedHashSet<>();
    List<Relation> rewritten = statement.startsWith(TRUNCATE) ? List.of() : effects.rewritten();
    Millis time = DdlPrices.CATALOG;
    if (statement.startsWith(REFRESH)) {
      queries.add(copy.estimate(refreshed(effects)));
    }
    if (queries.isEmpty() && !statement.startsWith(TRUNCATE)) {
      for (Relation table : effects.after().byOid().values()) {
        if (!table.isIndex() && table.file() != 0 && existing.contains(table.oid())) {
          time = time.plus(work(statement, table, effects, scanned));
        }
      }
    }
    for (Prediction query : queries) {
      time = time.plus(millis(query)).plus(isDml ? Millis.NONE : filling(query));
      query.nodes().stream()
          .map(Prediction.Node::node)
          .filter(node -> node.operation() == Operation.SEQ_SCAN)
          .forEach(node -> scanned.add(node.target().relation()));
    }
    return new Estimated(
        step(statement, effects, scanned, rewritten, time), effects.inTransaction());
  }

  /** Production has roles that no migration creates. */
  private Effects run(String sql, Connection connection) throws SQLException {
    while (true) {
      try {
        return Effects.of(sql, connection, copy.database());
      } catch (SQLException e) {
        Matcher role = NO_ROLE.matcher(SqlErrors.reason(e));
        if (!role.matches()) {
          throw e;
        }
        Effects.execute(connection, "CREATE ROLE " + Quotes.name(role.group(1)));
      }
    }
  }

  /** Returns the time that DDL spends on one table, and notes whether it reads it. */
  private Millis work(
      SchemaStatement statement, Relation table, Effects effects, Set<String> scanned)
      throws SQLException {
    Size size = size(table);
    Millis time = Millis.NONE;
    long scans = 0;
    for (Relation index : effects.built()) {
      if (index.table() == table.oid()) {
        time = time.plus(DdlPrices.build(index, size(index)));
        // A concurrent build reads the table again, for what was written meanwhile.
        scans += effects.inTransaction() ? 1 : 2;
      }
    }
    if (effects.rewritten().contains(table)) {
      time = time.plus(DdlPrices.write(size.rows(), (double) size.pages()));
      scans++;
    } else if (statement.startsWith(VACUUM) && effects.locks().containsKey(table.oid())) {
      scans++;
    }
    List<String> keys = effects.checkedKeys(table);
    for (String query : keys) {
      // The server checks a key without parallel workers.
      copy.set("SET max_parallel_workers_per_gather = 0");
      time = time.plus(millis(copy.estimate(query)));
    }
    // The table that a foreign key refers to is read by the query that has just been priced.
    boolean isOnlyReferred =
        effects.after().byOid().values().stream()
            .anyMatch(it -> !effects.checkedKeys(it).isEmpty());
    scans = isOnlyReferred ? scans : Math.max(scans, effects.scans(table));
    for (long i = 0; i < scans; i++) {
      time = time.plus(DdlPrices.scan(size));
    }
    if (scans > 0 || !keys.isEmpty()) {
      scanned.add(table.name().name());
    }
    return time;
  }

  private MigrationStep step(
      SchemaStatement statement,
      Effects effects,
      Set<String> scanned,
      List<Relation> rewritten,
      Millis time) {
    List<Relation> held =
        effects.before().byOid().values().stream()
            .filter(it -> existing.contains(it.table()) && effects.locks().containsKey(it.oid()))
            .toList();
    Optional<LockMode> strongest =
        held.stream()
            .filter(relation -> !relation.isIndex())
            .map(table -> mode(effects, table))
            .max(Comparator.naturalOrder());
    // Planning opens all of a table's indexes, so a lock on one of them stops reads too.
    Blocked blocked =
        held.stream()
            .map(relation -> mode(effects, relation).blocked())
            .max(Comparator.naturalOrder())
            .orElse(Blocked.NOTHING);
    if (strongest.equals(Optional.of(LockMode.ROW_EXCLUSIVE))
        && statement.startsWith(CHANGES_ROWS)) {
      blocked = Blocked.WRITES_TO_ITS_ROWS;
    }
    return new MigrationStep(
        statement,
        strongest,
        names(
            held.stream()
                .filter(it -> !it.isIndex() && strongest.equals(Optional.of(mode(effects, it))))
                .toList()),
        blocked,
        List.copyOf(scanned),
        names(rewritten.stream().filter(table -> existing.contains(table.oid())).toList()),
        time,
        Millis.NONE,
        blocked != Blocked.NOTHING && time.expected() >= NOTABLE_MILLIS
            ? SafeForms.of(statement)
            : "");
  }

  /** Returns the query of the materialized view that a statement has locked most strongly. */
  private String refreshed(Effects effects) throws SQLException {
    long view =
        effects.before().byOid().values().stream()
            .filter(it -> !it.isIndex() && effects.locks().containsKey(it.oid()))
            .max(Comparator.comparing(it -> mode(effects, it)))
            .orElseThrow()
            .oid();
    return copy.change(
        connection -> {
          try (Statement statement = connection.createStatement();
              ResultSet row = statement.executeQuery("SELECT pg_get_viewdef(" + view + ")")) {
            row.next();
            return row.getString(1);
          }
        });
  }

  private static Millis filling(Prediction query) {
    PlanNode root = query.nodes().get(0).node();
    double pages = query.rows() * (ROW_OVERHEAD + root.planned().width()) / PAGE_BYTES;
    return DdlPrices.write(query.rows(), pages);
  }

  private Size size(Relation relation) {
    return copy.size(relation.name()).orElse(EMPTY);
  }

  private static LockMode mode(Effects effects, Relation relation) {
    return Objects.requireNonNull(effects.locks().get(relation.oid()));
  }

  private static Millis millis(Prediction query) {
    return new Millis(query.millis(), query.millisLow(), query.millisHigh());
  }

  private static List<String> names(List<Relation> tables) {
    return tables.stream().map(table -> table.name().name()).toList();
  }
}
