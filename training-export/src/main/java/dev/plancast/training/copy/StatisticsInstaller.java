package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.Resources;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.statistics.PlannerStatistics.OfColumn;
import dev.plancast.training.statistics.PlannerStatistics.OfIndex;
import dev.plancast.training.statistics.PlannerStatistics.OfTable;
import dev.plancast.training.statistics.PlannerStatistics.Size;
import dev.plancast.training.statistics.SampledStatistics;
import dev.plancast.training.statistics.SampledValues;
import dev.plancast.training.statistics.StatisticsReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts production's statistics and sizes on the copy's tables and indexes, and puts them back after
 * DDL has overwritten them. A relation keeps its figures if it is renamed. For one thread.
 */
final class StatisticsInstaller {
  private static final String RELATIONS =
      Resources.text(StatisticsInstaller.class, "relations.sql")
          .formatted(StatisticsReader.INDEX_DEFINITION);

  /** The update also makes the server forget what it knew of each relation's files. */
  private static final String SET_SIZES =
      """
      UPDATE pg_class c SET relpages = s.pages, reltuples = s.tuples, relallvisible = s.visible
      FROM unnest(?::oid[], ?::int[], ?::real[], ?::int[]) s (oid, pages, tuples, visible)
      WHERE c.oid = s.oid""";

  private static final String PUT_COLUMNS =
      """
      SELECT attname FROM jsonb_array_elements(?::jsonb) figures
      JOIN pg_attribute ON attrelid = ?::oid AND attname = (figures ->> 'name')::name
      WHERE CASE WHEN attname::text = figures ->> 'name' AND attrelid = ?::oid
        THEN NOT plancast.try_column(attrelid, attnum, attrelid, attnum, figures) END""";

  /**
   * A table or an index on the copy.
   *
   * @param parent an index's table, or else 0
   * @param file relative to the data folder, and absent for a partitioned table
   * @param analyzed how many rows {@code pg_statistic} has for it
   */
  record CopyRelation(
      long oid,
      TableName name,
      long parent,
      @Nullable String file,
      @Nullable String definition,
      int analyzed) {}

  private final CopyQueries copy;
  private final Path data;
  private final Snapshot snapshot;
  private final Consumer<String> notices;
  private final SparseFiles files = new SparseFiles();
  private final Map<TableName, OfTable> production = new HashMap<>();
  private final Map<Long, OfTable> tables = new HashMap<>();
  private final Map<Long, Size> sizes = new HashMap<>();
  private final List<TableName> gainedIndexes = new ArrayList<>();
  private Map<Long, CopyRelation> installed = Map.of();

  StatisticsInstaller(
      CopyQueries copy,
      Path data,
      Snapshot snapshot,
      PlannerStatistics statistics,
      Consumer<String> notices) {
    this.copy = copy;
    this.data = data;
    this.snapshot = snapshot;
    this.notices = notices;
    statistics.tables().forEach(table -> production.put(table.table(), table));
  }

  /** Installs whatever is missing, and extends the files. */
  void install() throws SQLException, IOException {
    // Definitions are compared as they are printed, which depends on the path.
    copy.execute("SET search_path = pg_catalog, pg_temp");
    Map<CopyRelation, IndexLayout> partial = new LinkedHashMap<>();
    for (CopyRelation relation : copy.list(RELATIONS, StatisticsInstaller::relation)) {
      CopyRelation before = installed.get(relation.oid());
      if (relation.parent() == 0) {
        if (before == null || relation.analyzed() < before.analyzed()) {
          installTable(relation);
        }
      } else if (tables.containsKey(relation.parent())
          && (before == null || !String.valueOf(before.file()).equals(relation.file()))) {
        installIndex(relation).ifPresent(layout -> partial.put(relation, layout));
      }
    }
    installed = new LinkedHashMap<>();
    copy.list(RELATIONS, StatisticsInstaller::relation).forEach(it -> installed.put(it.oid(), it));
    sizes.keySet().retainAll(installed.keySet());
    applySizes(List.copyOf(sizes.keySet()));
    copy.execute("RESET search_path");
    for (Map.Entry<CopyRelation, IndexLayout> index : partial.entrySet()) {
      narrow(index.getKey(), index.getValue());
    }
  }

  void shorten() throws SQLException, IOException {
    files.shorten();
    updateCatalog(List.copyOf(sizes.keySet()));
  }

  /** Returns the copy's tables and indexes. */
  List<CopyRelation> relations() {
    return List.copyOf(installed.values());
  }

  Optional<Size> size(long relation) {
    return Optional.ofNullable(sizes.get(relation));
  }

  /** Returns the tables that were given an index that production lacks. */
  List<TableName> gainedIndexes() {
    return List.copyOf(gainedIndexes);
  }

  /** Returns the indexes that a table has in production, and not here. */
  List<String> droppedIndexes(TableName table) {
    Set<String> present = new HashSet<>();
    for (CopyRelation index : installed.values()) {
      OfTable own = tables.get(index.parent());
      if (own != null && own.table().equals(table)) {
        present.add(String.valueOf(index.definition()));
      }
    }
    return Stream.ofNullable(production.get(table))
        .flatMap(it -> it.indexes().stream())
        .filter(it -> !it.definition().isEmpty() && !present.contains(it.definition()))
        .map(OfIndex::name)
        .toList();
  }

  void resize(long relation, Size size) throws SQLException, IOException {
    sizes.put(relation, size);
    applySizes(List.of(relation));
  }

  private void installTable(CopyRelation relation) throws SQLException {
    OfTable table = tables.computeIfAbsent(relation.oid(), oid -> production.get(relation.name()));
    if (table == null) {
      return;
    }
    sizes.putIfAbsent(relation.oid(), table.size());
    String columns = PlannerStatistics.json(table.columns());
    for (String column : copy.texts(PUT_COLUMNS, columns, relation.oid(), relation.oid())) {
      notices.accept(
          "Production's values don't fit the type of %s.%s, so they are taken to be equally common."
              .formatted(table.table(), column));
    }
    try {
      ExtendedStatistics.install(copy, relation.oid(), table.extended());
    } catch (SQLException e) {
      notices.accept("The extended statistics of " + table.table() + " don't fit its columns.");
    }
  }

  /** Returns the layout of a new partial index, which has its table's rows for now. */
  private Optional<IndexLayout> installIndex(CopyRelation index) throws SQLException, IOException {
    OfTable table = Objects.requireNonNull(tables.get(index.parent()));
    Optional<OfIndex> stored =
        table.indexes().stream()
            .filter(
                it ->
                    it.definition().isEmpty()
                        ? it.name().equals(index.name().name())
                        : it.definition().equals(index.definition()))
            .min(Comparator.comparing(it -> !it.name().equals(index.name().name())));
    double rows = table.size().rows();
    Map<String, Integer> widths =
        snapshot.catalog().find(table.table()).map(it -> it.storage().widths()).orElse(Map.of());
    IndexLayout layout = IndexLayout.of(copy, index.oid(), rows, widths);
    List<OfColumn> expressions =
        stored.map(OfIndex::columns).filter(it -> !it.isEmpty()).orElse(sampled(table, layout));
    for (OfColumn expression : expressions) {
      copy.texts(
          "SELECT plancast.put_expression(?::oid, ?::jsonb)",
          index.oid(),
          PlannerStatistics.json(expression));
    }
    layout = expressions.isEmpty() ? layout : IndexLayout.of(copy, index.oid(), rows, widths);
    long pages = layout.pages(rows, table.size().pages());
    Size size = stored.map(OfIndex::size).orElse(new Size(pages, pages, rows, 0));
    sizes.put(index.oid(), size);
    if (layout.method().equals("btree") && index.file() != null) {
      BtreeLevels.write(
          data.resolve(index.file()), BtreeLevels.height(size.pages(), layout.entryBytes()));
    }
    if (stored.isEmpty()) {
      gainedIndexes.add(table.table());
    }
    return stored.isEmpty() && !layout.predicate().isEmpty()
        ? Optional.of(layout)
        : Optional.empty();
  }

  private List<OfColumn> sampled(OfTable table, IndexLayout layout) {
    List<OfColumn> columns = new ArrayList<>();
    for (int i = 0; i < layout.expressions().size(); i++) {
      String sql = layout.expressions().get(i);
      String position = Integer.toString(i + 1);
      SampledValues.sampleOf(snapshot, table.table())
          .filter(sample -> !sql.isEmpty())
          .flatMap(sample -> SampledValues.of(sample, sql))
          .ifPresent(values -> columns.add(SampledStatistics.of(position, values)));
    }
    return columns;
  }

  private void narrow(CopyRelation index, IndexLayout layout) throws SQLException, IOException {
    String table = Objects.requireNonNull(installed.get(index.parent())).name().quoted();
    String plan =
        copy.value(
            "EXPLAIN (FORMAT JSON) SELECT FROM ONLY " + table + " WHERE " + layout.predicate());
    double rows = PlanParser.parse(plan).root().planned().rows();
    long pages = layout.pages(rows, size(index.parent()).orElseThrow().pages());
    resize(index.oid(), new Size(pages, pages, rows, 0));
  }

  private void applySizes(List<Long> relations) throws SQLException, IOException {
    for (long oid : relations) {
      CopyRelation relation = installed.get(oid);
      if (relation != null && relation.file() != null) {
        files.resize(data.resolve(relation.file()), size(oid).orElseThrow().pages());
      }
    }
    updateCatalog(relations);
  }

  private void updateCatalog(List<Long> relations) throws SQLException {
    List<Size> figures = relations.stream().map(oid -> size(oid).orElseThrow()).toList();
    copy.texts(
        SET_SIZES,
        array(relations, oid -> oid),
        array(figures, Size::relpages),
        array(figures, Size::reltuples),
        array(figures, Size::relallvisible));
  }

  private static <T> String array(List<T> items, Function<T, Number> number) {
    return Quotes.array(items.stream().map(number).map(String::valueOf).toList());
  }

  private static CopyRelation relation(ResultSet row) throws SQLException {
    return new CopyRelation(
        row.getLong("oid"),
        new TableName(row.getString("nspname"), row.getString("relname")),
        row.getLong("parent"),
        row.getString("file"),
        row.getString("definition"),
        row.getInt("analyzed"));
  }
}
