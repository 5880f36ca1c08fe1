package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.List;
import java.util.Optional;

/** Tells another database from one that has changed since its catalog was stored. */
public final class OtherDatabase {
  private OtherDatabase() {}

  /**
   * Returns one of the missing tables if most of the stored ones are missing. Partitions come and
   * go, so they don't count.
   */
  public static Optional<TableName> evidence(Catalog stored, Catalog current) {
    List<TableName> own =
        stored.tables().stream()
            .map(Table::name)
            .filter(name -> stored.rootOf(name.schema(), name.name()).isEmpty())
            .toList();
    List<TableName> missing = own.stream().filter(name -> current.find(name).isEmpty()).toList();
    return 2 * missing.size() > own.size() ? Optional.of(missing.get(0)) : Optional.empty();
  }
}
