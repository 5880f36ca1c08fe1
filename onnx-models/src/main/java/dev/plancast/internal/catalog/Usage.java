package dev.plancast.internal.catalog;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What an application asks of a database, as far as sampling needs to know. It holds no values.
 * Immutable.
 *
 * @param joins the foreign keys and the logged joins
 * @param tables the tables that the log reads
 */
public record Usage(List<JoinEdge> joins, Map<TableName, OfTable> tables) {
  public static final Usage NONE = new Usage(List.of(), Map.of());

  /**
   * The use of one table.
   *
   * @param share the share of the logged statements that read it
   * @param filtered the columns that their conditions name
   * @param kept the columns whose text a model keeps even if it is unique, because the log searches
   *     them or the user asked. Fields of documents and searched vectors have names here too.
   */
  public record OfTable(double share, Set<String> filtered, Set<String> kept) {

    public OfTable(double share, Set<String> filtered) {
      this(share, filtered, Set.of());
    }

    public OfTable keeping(Set<String> columns) {
      return new OfTable(share, filtered, Set.copyOf(columns));
    }
  }

  public OfTable of(TableName table) {
    return tables.getOrDefault(table, new OfTable(0, Set.of()));
  }
}
