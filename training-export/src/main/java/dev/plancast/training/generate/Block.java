package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The FROM and WHERE of a query: joined tables and their filters, as SQL. Immutable. */
record Block(List<Source> sources) {

  /**
   * One table of a block.
   *
   * @param parentKeys the columns of an earlier table that its own keys equal
   */
  record Source(
      Table table, String alias, List<String> parentKeys, List<String> keys, List<String> filters) {

    static String column(String alias, String name) {
      return alias + "." + Quotes.name(name);
    }

    String relation() {
      return table.name().quoted() + " " + alias;
    }

    String on() {
      return IntStream.range(0, keys.size())
          .mapToObj(i -> keys.get(i) + " = " + parentKeys.get(i))
          .collect(Collectors.joining(" AND "));
    }

    /** Returns the join condition and the filters together. */
    String onAndFilters() {
      return filters.isEmpty() ? on() : on() + " AND " + String.join(" AND ", filters);
    }
  }

  static Block of(Table table, List<dev.plancast.internal.predicate.Predicate> filters) {
    String alias = Blocks.alias(0);
    List<String> conditions = filters.stream().map(filter -> FilterSql.sql(filter, alias)).toList();
    return new Block(List.of(new Source(table, alias, List.of(), List.of(), conditions)));
  }

  Block onlyFirst() {
    return new Block(sources.subList(0, 1));
  }

  Source last() {
    return sources.get(sources.size() - 1);
  }

  Block withoutLast() {
    return new Block(sources.subList(0, sources.size() - 1));
  }

  Block onlyLast() {
    return new Block(List.of(last()));
  }

  List<String> columns(Predicate<Table.Column> wanted) {
    return sources.stream()
        .flatMap(
            source ->
                source.table().columns().stream()
                    .filter(wanted)
                    .map(column -> Source.column(source.alias(), column.name())))
        .toList();
  }

  String from() {
    return " FROM "
        + sources.get(0).relation()
        + sources.stream()
            .skip(1)
            .map(source -> " JOIN " + source.relation() + " ON " + source.on())
            .collect(Collectors.joining());
  }

  String where(String... further) {
    List<String> conditions = new ArrayList<>();
    sources.forEach(source -> conditions.addAll(source.filters()));
    conditions.addAll(List.of(further));
    return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
  }

  String select(String items, String... further) {
    return "SELECT " + items + from() + where(further);
  }
}
