package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sql.SqlTokens;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The tables that a statement names. It ignores nesting, and takes a column of a view or a subquery
 * for any column of that name: a wrong guess only makes a made-up value less apt. Immutable.
 */
final class Mentions {

  /** A column of a table. */
  record Mention(Table table, Table.Column column) {}

  private final List<Table> all;
  private final SqlTokens tokens;
  private final List<Table> named = new ArrayList<>();
  private final Map<String, Table> byAlias = new HashMap<>();

  Mentions(List<Table> all, Map<String, List<Table>> byName, SqlTokens tokens) {
    this.all = all;
    this.tokens = tokens;
    for (int i = 0; i < tokens.size(); i++) {
      String schema = tokens.is(i - 1, ".") ? tokens.name(i - 2) : "public";
      Optional<Table> table =
          byName.getOrDefault(tokens.name(i), List.of()).stream()
              .min(Comparator.comparing(it -> !it.name().schema().equals(schema)));
      if (table.isPresent()) {
        named.add(table.get());
        byAlias.put(tokens.name(i), table.get());
        byAlias.put(tokens.name(tokens.is(i + 1, "as") ? i + 2 : i + 1), table.get());
      }
    }
  }

  /** Returns the column that a word names, if it is one. */
  Optional<Mention> column(int index) {
    String next = tokens.at(index + 1);
    if (next.equals("(") || next.equals(".") || tokens.is(index - 1, "::")) {
      return Optional.empty();
    }
    Table qualifier = tokens.is(index - 1, ".") ? byAlias.get(tokens.name(index - 2)) : null;
    return Stream.of(Stream.ofNullable(qualifier), named.stream(), all.stream())
        .flatMap(tables -> tables)
        .flatMap(
            table ->
                table.columns().stream()
                    .filter(column -> column.name().equals(tokens.name(index)))
                    .map(column -> new Mention(table, column)))
        .findFirst();
  }
}
