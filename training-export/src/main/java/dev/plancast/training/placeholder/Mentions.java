package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Table;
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
  private final List<Word> words;
  private final List<Table> named = new ArrayList<>();
  private final Map<String, Table> byAlias = new HashMap<>();

  Mentions(List<Table> all, Map<String, List<Table>> byName, List<Word> words) {
    this.all = all;
    this.words = words;
    for (int i = 0; i < words.size(); i++) {
      String schema = Word.at(words, i - 1).equals(".") ? Word.at(words, i - 2) : "public";
      Optional<Table> table =
          byName.getOrDefault(Word.at(words, i), List.of()).stream()
              .min(Comparator.comparing(it -> !it.name().schema().equals(schema)));
      if (table.isPresent()) {
        named.add(table.get());
        byAlias.put(Word.at(words, i), table.get());
        byAlias.put(
            Word.at(words, Word.at(words, i + 1).equals("as") ? i + 2 : i + 1), table.get());
      }
    }
  }

  /** Returns the column that a word names, if it is one. */
  Optional<Mention> column(int index) {
    String next = Word.at(words, index + 1);
    if (next.equals("(") || next.equals(".") || Word.at(words, index - 1).equals("::")) {
      return Optional.empty();
    }
    Table qualifier =
        Word.at(words, index - 1).equals(".") ? byAlias.get(Word.at(words, index - 2)) : null;
    return Stream.of(Stream.ofNullable(qualifier), named.stream(), all.stream())
        .flatMap(tables -> tables)
        .flatMap(
            table ->
                table.columns().stream()
                    .filter(column -> column.name().equals(Word.at(words, index)))
                    .map(column -> new Mention(table, column)))
        .findFirst();
  }
}
