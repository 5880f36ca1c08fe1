package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.statistics.PlannerStatistics.OfTable;
import dev.plancast.training.statistics.PlannerStatistics.Partition;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Gives a partitioned table production's partitions. Those are mostly made by a job, so migrations
 * have none, or only the ones of the day, and every query would seem free.
 */
final class MissingPartitions {
  private static final String PARTITIONS =
      """
      SELECT nspname, relname FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
      JOIN pg_namespace n ON n.oid = relnamespace WHERE inhparent = ?::regclass""";

  private final CopyQueries copy;
  private final List<OfTable> tables;
  private final Set<TableName> known;
  private final Consumer<String> notices;

  private MissingPartitions(CopyQueries copy, List<OfTable> tables, Consumer<String> notices) {
    this.copy = copy;
    this.tables = tables;
    this.known = tables.stream().map(OfTable::table).collect(Collectors.toSet());
    this.notices = notices;
  }

  static void create(CopyQueries copy, PlannerStatistics production, Consumer<String> notices)
      throws SQLException {
    MissingPartitions partitions = new MissingPartitions(copy, production.tables(), notices);
    for (TableName root :
        copy.list(
            """
            SELECT nspname, relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
            WHERE relkind = 'p' AND NOT relispartition ORDER BY 1, 2""",
            row -> new TableName(row.getString(1), row.getString(2)))) {
      partitions.complete(root);
    }
  }

  private void complete(TableName parent) throws SQLException {
    List<TableName> present =
        new ArrayList<>(
            copy.list(
                PARTITIONS,
                row -> new TableName(row.getString(1), row.getString(2)),
                parent.quoted()));
    for (OfTable table : tables) {
      Partition partition = table.partition();
      if (partition == null
          || !new TableName(partition.parentSchema(), partition.parentName()).equals(parent)) {
        continue;
      }
      try {
        if (!present.contains(table.table())) {
          detachUnknown(parent, present);
          copy.execute(
              "CREATE SCHEMA IF NOT EXISTS %s; CREATE TABLE %s PARTITION OF %s %s %s"
                  .formatted(
                      Quotes.name(table.schema()),
                      table.table().quoted(),
                      parent.quoted(),
                      partition.bounds(),
                      partition.key().isEmpty() ? "" : "PARTITION BY " + partition.key()));
        }
        if (!partition.key().isEmpty()) {
          complete(table.table());
        }
      } catch (SQLException e) {
        notices.accept(
            "Production's partition %s doesn't fit the schema, and is left out: %s"
                .formatted(table.table(), SqlErrors.reason(e)));
      }
    }
  }

  /** The schema's own partitions may overlap production's under other names. */
  private void detachUnknown(TableName parent, List<TableName> present) throws SQLException {
    for (TableName partition : present) {
      if (!known.contains(partition)) {
        copy.execute(
            "ALTER TABLE %s DETACH PARTITION %s".formatted(parent.quoted(), partition.quoted()));
      }
    }
    present.retainAll(known);
  }
}
