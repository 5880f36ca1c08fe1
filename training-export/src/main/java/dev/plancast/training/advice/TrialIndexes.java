package dev.plancast.training.advice;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.statistics.PlannerStatistics.Size;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Real indexes on the planning copy, which its planner sees only while they are shown. Hiding one
 * marks it invalid, which is far quicker than building it again. For one thread.
 */
final class TrialIndexes implements AutoCloseable {
  private static final double PAGES_PER_MEGABYTE = 128;

  /** The cost of an entry, by the write-prices benchmark. GIN's grows with its keys. */
  private static final double BTREE_ENTRY_MICROS = 2.5;

  private static final double GIST_ENTRY_MICROS = 6;
  private static final double GIN_MICROS_PER_MEGABYTE = 0.5 * (1 << 20);

  /** The server's ways to say that a type has no such index, or that a function may vary. */
  private static final String UNSUITABLE = "(42|0A|22|54).*";

  private static final String WITHOUT_INDEXES =
      """
      SET enable_indexscan = off; SET enable_indexonlyscan = off; SET enable_bitmapscan = off;
      SET enable_mergejoin = off; SET max_parallel_workers_per_gather = 0; SET jit = off""";

  private static final String PARTS =
      """
      SELECT c.oid, nspname, relname, relkind = 'i' AS stored
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace, CAST(? AS regclass) AS whole
      WHERE c.oid = ANY (whole::oid || ARRAY(SELECT relid::oid FROM pg_partition_tree(whole)))
      ORDER BY c.oid""";

  /** Finds an index of the schema that starts with the same keys, and holds the other columns. */
  private static final String COVERED =
      """
      SELECT FROM pg_index new JOIN pg_index old USING (indrelid)
      JOIN pg_class c ON c.oid = old.indexrelid
      WHERE new.indexrelid = ?::regclass AND old.indisvalid AND relname NOT LIKE 'plancast\\_trial\\_%'
        AND old.indexrelid <> new.indexrelid AND old.indnkeyatts >= new.indnkeyatts
        AND old.indkey::int2[] @> new.indkey::int2[]
        AND pg_get_expr(old.indpred, indrelid) IS NOT DISTINCT FROM pg_get_expr(new.indpred, indrelid)
        AND NOT EXISTS (SELECT FROM generate_series(0, new.indnkeyatts - 1) k
          WHERE (pg_get_indexdef(old.indexrelid, k + 1, false), old.indclass[k], old.indcollation[k],
                 old.indoption[k] # old.indoption[0] * (old.indoption[0] = 3)::int)
             <> (pg_get_indexdef(new.indexrelid, k + 1, false), new.indclass[k], new.indcollation[k],
                 new.indoption[k] # new.indoption[0] * (new.indoption[0] = 3)::int))""";

  /** An index, or a partition's share of one. */
  private record Part(long oid, TableName name, boolean stored) {}

  private record Built(ProposedIndex proposal, List<Part> parts) {}

  private final PlanningCopy copy;
  private final Connection connection;
  private final Map<TableName, CopyTable> tables;
  private final Set<IndexDefinition> tried = new HashSet<>();
  private final Map<IndexDefinition, Built> built = new LinkedHashMap<>();
  private final Map<String, IndexDefinition> byName = new HashMap<>();
  private final boolean hadTrigrams;
  private Set<IndexDefinition> shown = Set.of();

  TrialIndexes(PlanningCopy copy) throws SQLException {
    this.copy = copy;
    connection = copy.database().connect();
    tables = CopyTable.readAll(connection);
    hadTrigrams = finds(connection, "SELECT FROM pg_extension WHERE extname = ?", "pg_trgm");
  }

  Map<TableName, CopyTable> tables() {
    return tables;
  }

  /** Returns the verbose plan, as JSON, of one statement that the copy has already planned. */
  String planWithoutIndexes(String sql) throws SQLException {
    execute(connection, WITHOUT_INDEXES);
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("EXPLAIN (VERBOSE, FORMAT JSON) " + sql)) {
      row.next();
      return row.getString(1);
    } finally {
      execute(connection, "RESET ALL");
    }
  }

  /** Builds these hidden, but for those that the server refuses or that the schema has already. */
  void build(Collection<IndexDefinition> wanted) throws SQLException {
    List<IndexDefinition> fresh = wanted.stream().filter(tried::add).toList();
    if (fresh.isEmpty()) {
      return;
    }
    Map<IndexDefinition, List<Part>> made = new LinkedHashMap<>();
    copy.change(
        changing -> {
          int number = tried.size() - fresh.size();
          for (IndexDefinition index : fresh) {
            create(changing, index, "plancast_trial_" + number++)
                .ifPresent(parts -> made.put(index, parts));
          }
          return made;
        });
    made.forEach(
        (index, parts) -> {
          built.put(index, new Built(proposal(index, parts), parts));
          parts.forEach(part -> byName.put(part.name().name(), index));
        });
    setValid(made.keySet(), false);
  }

  boolean isBuilt(IndexDefinition index) {
    return built.containsKey(index);
  }

  ProposedIndex proposal(IndexDefinition index) {
    return Objects.requireNonNull(built.get(index)).proposal();
  }

  /** Returns the trial index to which a name in a plan belongs. */
  Optional<IndexDefinition> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Lets the planner see these, and hides the others. */
  void show(Set<IndexDefinition> indexes) throws SQLException {
    setValid(shown.stream().filter(index -> !indexes.contains(index)).toList(), false);
    setValid(indexes.stream().filter(index -> !shown.contains(index)).toList(), true);
    shown = Set.copyOf(indexes);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
    if (!hadTrigrams && tried.stream().anyMatch(IndexDefinition::needsTrigrams)) {
      copy.change(changing -> execute(changing, "DROP EXTENSION IF EXISTS pg_trgm CASCADE"));
    }
    if (!built.isEmpty()) {
      List<String> names =
          built.values().stream().map(index -> index.parts().get(0).name().quoted()).toList();
      copy.change(
          changing -> execute(changing, "DROP INDEX IF EXISTS " + String.join(", ", names)));
    }
  }

  private Optional<List<Part>> create(Connection changing, IndexDefinition index, String name)
      throws SQLException {
    String quoted = new TableName(index.table().schema(), name).quoted();
    try {
      if (index.needsTrigrams()) {
        execute(changing, "CREATE EXTENSION IF NOT EXISTS pg_trgm");
      }
      execute(
          changing, "CREATE INDEX %s ON %s %s".formatted(name, table(index).sql(), index.sql()));
    } catch (SQLException e) {
      if (String.valueOf(e.getSQLState()).matches(UNSUITABLE)) {
        return Optional.empty();
      }
      throw e;
    }
    if (finds(changing, COVERED, quoted)) {
      execute(changing, "DROP INDEX " + quoted);
      return Optional.empty();
    }
    List<Part> parts = new ArrayList<>();
    try (PreparedStatement statement = changing.prepareStatement(PARTS)) {
      statement.setString(1, quoted);
      for (ResultSet row = statement.executeQuery(); row.next(); ) {
        TableName part = new TableName(row.getString("nspname"), row.getString("relname"));
        parts.add(new Part(row.getLong("oid"), part, row.getBoolean("stored")));
      }
    }
    return Optional.of(parts);
  }

  private ProposedIndex proposal(IndexDefinition index, List<Part> parts) {
    CopyTable table = table(index);
    List<Size> sizes =
        parts.stream().filter(Part::stored).flatMap(it -> copy.size(it.name()).stream()).toList();
    double megabytes = sizes.stream().mapToDouble(Size::pages).sum() / PAGES_PER_MEGABYTE;
    double entries = sizes.stream().mapToDouble(Size::rows).sum();
    double micros =
        switch (index.method()) {
          case "gin" -> GIN_MICROS_PER_MEGABYTE * megabytes;
          case "gist" -> GIST_ENTRY_MICROS * entries;
          default -> BTREE_ENTRY_MICROS * entries;
        };
    // A partitioned table can't be indexed concurrently, but it adopts its partitions' indexes.
    List<String> statements = new ArrayList<>();
    for (String stored : table.partitioned() ? table.partitions() : List.of(table.sql())) {
      statements.add("CREATE INDEX CONCURRENTLY ON " + stored + " " + index.sql());
    }
    if (table.partitioned()) {
      statements.add("CREATE INDEX ON " + table.sql() + " " + index.sql());
    }
    return new ProposedIndex(
        index,
        index.needsTrigrams() && !hadTrigrams
            ? List.of("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            : List.of(),
        statements,
        index.hasExpression() ? List.of("ANALYZE " + table.sql()) : List.of(),
        megabytes,
        micros / Math.max(1, table.rows()));
  }

  private CopyTable table(IndexDefinition index) {
    return Objects.requireNonNull(tables.get(index.table()));
  }

  private void setValid(Collection<IndexDefinition> indexes, boolean valid) throws SQLException {
    List<String> oids =
        indexes.stream()
            .flatMap(index -> Objects.requireNonNull(built.get(index)).parts().stream())
            .map(part -> Long.toString(part.oid()))
            .toList();
    if (!oids.isEmpty()) {
      execute(
          connection,
          "UPDATE pg_index SET indisvalid = %s WHERE indexrelid = ANY (%s::oid[])"
              .formatted(valid, Quotes.literal(Quotes.array(oids))));
    }
  }

  private static boolean finds(Connection on, String query, String value) throws SQLException {
    try (PreparedStatement statement = on.prepareStatement(query)) {
      statement.setString(1, value);
      return statement.executeQuery().next();
    }
  }

  private static boolean execute(Connection on, String sql) throws SQLException {
    try (Statement statement = on.createStatement()) {
      statement.setEscapeProcessing(false);
      return statement.execute(sql);
    }
  }
}
