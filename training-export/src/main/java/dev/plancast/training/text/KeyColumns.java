package dev.plancast.training.text;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells which columns hold keys, and of which table. Immutable. */
final class KeyColumns {

  /** A column of a table. */
  record Key(TableName table, String column) {}

  private final Map<Key, Key> references = new HashMap<>();
  private final Map<String, List<Key>> uniqueByName = new HashMap<>();

  KeyColumns(Catalog catalog) {
    for (Table table : catalog.tables()) {
      for (List<String> unique : table.uniqueKeys()) {
        if (unique.size() == 1) {
          uniqueByName
              .computeIfAbsent(unique.get(0), name -> new ArrayList<>())
              .add(new Key(table.name(), unique.get(0)));
        }
      }
    }
    for (JoinEdge edge : catalog.foreignKeys()) {
      for (int i = 0; i < edge.leftColumns().size(); i++) {
        Key target = new Key(edge.right(), edge.rightColumns().get(i));
        references.put(new Key(edge.left(), edge.leftColumns().get(i)), target);
        references.putIfAbsent(target, target);
      }
    }
  }

  /**
   * Returns the key whose values a column holds. Without a foreign key, that is the one unique
   * column of the same name.
   */
  Optional<Key> keyOf(TableName table, String column) {
    List<Key> named = uniqueByName.getOrDefault(column, List.of());
    return Optional.ofNullable(references.get(new Key(table, column)))
        .or(() -> named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty());
  }
}
