package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The grammar's queries: select lists, groups, orders, limits and set operations. */
record QueryRules(Grammar grammar) {

  private static final List<Integer> LIMITS = List.of(1, 1, 3, 5, 10, 10, 20, 50, 100, 1000);
  private static final int MOST_COLUMNS = 100;
  private static final int MOST_SKIPPED = 500_000;

  DrawnQuery query() {
    if (grammar.elaborates(0.07)) {
      return setOperation();
    }
    return grammar.elaborates(0.03) ? withoutTables() : over(grammar.from.select(), 0.3);
  }

  /**
   * Draws the rest of a query.
   *
   * @param plainShare how often it only projects, unless its filters were drawn for an order
   */
  DrawnQuery over(Select select, double plainShare) {
    if (select.order().isPresent()) {
      return inIndexOrder(select, select.order().get());
    }
    if (random().chance(plainShare)) {
      return projected(select);
    }
    return switch (random().index(26, 26, 22, 7, 10, 9)) {
      case 0 -> DrawnQuery.of(select, "", aggregates(select));
      case 1 -> ranked(grouped(select, keys(select)));
      case 2 -> limited(sorted(select));
      case 3 -> sorted(select);
      case 4 -> limited(projected(select));
      default -> distinct(select);
    };
  }

  /** Draws a query that another will read, and that passes on some of its main table's columns. */
  DrawnQuery passingOn(Select select, List<Term> kept) {
    List<Term> outputs = new ArrayList<>(kept);
    switch (random().index(4, 5, 2, 1)) {
      case 0 -> {
        return grouped(select, kept);
      }
      case 1 -> {
        outputs.add(grammar.values.window(select));
        return DrawnQuery.of(select, "", outputs);
      }
      case 2 -> {
        outputs.add(grammar.values.value(select));
        DrawnQuery rows = DrawnQuery.of(select, "", outputs);
        return random().chance(0.5) ? rows : limited(rows.followedBy(orderBy(select)));
      }
      default -> {
        return DrawnQuery.of(select, "DISTINCT ", kept);
      }
    }
  }

  /** Draws a query that returns one value, in at most one row. */
  Term scalar(Select select) {
    if (random().chance(0.7)) {
      Term aggregate = grammar.values.aggregate(select);
      return aggregate.like("(" + select.sql(aggregate.sql()) + ")");
    }
    Term value = grammar.values.key(select);
    String order = random().chance(0.7) ? " " + orderBy(select) : "";
    return value.like("(" + select.sql(value.sql()) + order + " LIMIT 1)");
  }

  DrawnQuery limited(DrawnQuery query) {
    if (grammar.elaborates(0.1)) {
      return random().chance(0.1)
          ? query.limitedTo(0)
          : query
              .followedBy("OFFSET " + random().wholeLogUniform(10, MOST_SKIPPED))
              .limitedTo(random().pick(LIMITS));
    }
    return query.limitedTo(random().pick(LIMITS));
  }

  String orderBy(Select select) {
    if (select.order().isPresent()) {
      return "ORDER BY " + select.order().get().sql();
    }
    Term key = grammar.values.sortKey(select);
    return "ORDER BY "
        + key.sql()
        + (random().chance(0.5) ? " DESC" : "")
        + (random().chance(0.15) ? ", " + grammar.values.key(select).sql() : "");
  }

  private DrawnQuery projected(Select select) {
    List<Term> columns = select.terms(term -> true);
    List<Term> outputs = new ArrayList<>();
    if (random().chance(0.1)) {
      columns.stream().limit(MOST_COLUMNS).forEach(outputs::add);
    }
    for (int i = random().between(1, 3); i > 0; i--) {
      outputs.add(grammar.values.value(select));
    }
    if (grammar.elaborates(0.12)) {
      outputs.add(grammar.values.window(select));
    } else if (grammar.elaborates(0.03)) {
      outputs.add(grammar.values.set(select));
    }
    return DrawnQuery.of(select, "", outputs);
  }

  private DrawnQuery sorted(Select select) {
    return projected(select).followedBy(orderBy(select));
  }

  private DrawnQuery distinct(Select select) {
    if (grammar.elaborates(0.4)) {
      Term key = grammar.values.indexedKey(select);
      Term newest = grammar.values.key(select);
      return ranked(
          DrawnQuery.of(select, "DISTINCT ON (" + key.sql() + ") ", List.of(key, newest))
              .followedBy("ORDER BY " + key.sql() + ", " + newest.sql() + " DESC"),
          "");
    }
    return ranked(DrawnQuery.of(select, "DISTINCT ", keys(select)));
  }

  private DrawnQuery grouped(Select select, List<Term> keys) {
    List<Term> outputs = new ArrayList<>(keys);
    outputs.addAll(aggregates(select));
    String groups = Term.list(keys);
    if (grammar.elaborates(0.07)) {
      groups = random().pick(List.of("ROLLUP (", "CUBE (", "GROUPING SETS (")) + groups + ")";
    }
    DrawnQuery query = DrawnQuery.of(select, "", outputs).followedBy("GROUP BY " + groups);
    return grammar.elaborates(0.6)
        ? query.followedBy("HAVING " + grammar.conditions.having(select))
        : query;
  }

  /** May order a query by its first or last output, and may limit it. */
  private DrawnQuery ranked(DrawnQuery query) {
    List<Table.Column> columns = query.columns();
    int place = random().chance(0.7) ? columns.size() : 1;
    boolean sorts = columns.get(place - 1).kind() != Table.Kind.OTHER && random().chance(0.4);
    return ranked(query, sorts ? "ORDER BY " + place + (place > 1 ? " DESC" : "") : "");
  }

  private DrawnQuery ranked(DrawnQuery query, String order) {
    DrawnQuery ordered = order.isEmpty() ? query : query.followedBy(order);
    return random().chance(order.isEmpty() ? 0.15 : 0.6) ? limited(ordered) : ordered;
  }

  private DrawnQuery inIndexOrder(Select select, Select.IndexOrder order) {
    Term key = order.key();
    return switch (random().index(14, key.hasExtremes() ? 5 : 0, 2)) {
      case 0 -> limited(sorted(select));
      case 1 ->
          DrawnQuery.of(
              select,
              "",
              List.of(key.like((order.descending() ? "max(" : "min(") + key.sql() + ")")));
      default ->
          sorted(select)
              .followedBy("OFFSET " + random().wholeLogUniform(10, MOST_SKIPPED))
              .limitedTo(random().pick(LIMITS));
    };
  }

  /** Combines the same columns of one table under different conditions. */
  private DrawnQuery setOperation() {
    Select first = grammar.from.table(grammar.walker.start().root());
    List<String> names =
        Stream.generate(() -> grammar.values.indexedKey(first).column().name())
            .limit(random().between(1, 2))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    DrawnQuery query = branch(first, names);
    String operator =
        List.of("UNION ALL", "UNION", "INTERSECT", "EXCEPT").get(random().index(4, 3, 1, 2));
    Table table = first.main().rows().orElseThrow().table();
    for (int i = 1 + random().index(5, 1); i > 0; i--) {
      query =
          query.followedBy(operator + " " + branch(grammar.from.table(table.name()), names).sql());
    }
    return ranked(query);
  }

  private DrawnQuery branch(Select select, List<String> names) {
    List<Term> outputs = names.isEmpty() ? List.of(Term.count("1")) : select.main().terms(names);
    return DrawnQuery.of(grammar.from.extended(select), "", outputs);
  }

  /** Draws a query without FROM, whose sub-queries may stop early or never run. */
  private DrawnQuery withoutTables() {
    String exists =
        (random().chance(0.3) ? "NOT " : "") + "EXISTS (" + grammar.from.select().sql("1") + ")";
    String sql =
        switch (random().index(4, 2, 1, 1)) {
          case 0 -> exists;
          case 1 -> "CASE WHEN " + exists + " THEN " + otherScalar() + " END";
          case 2 -> "coalesce(" + otherScalar() + "::text, " + otherScalar() + "::text)";
          default -> exists + " OR " + otherScalar() + " IS NULL";
        };
    Table.Column only = new Table.Column("_1", "", Table.Kind.OTHER);
    return new DrawnQuery(
        "SELECT " + sql + " AS " + Quotes.name(only.name()),
        List.of(only),
        Optional.empty(),
        OptionalDouble.empty());
  }

  private String otherScalar() {
    return scalar(grammar.from.select()).sql();
  }

  private List<Term> keys(Select select) {
    Term first = grammar.values.sortKey(select);
    Term second = grammar.values.key(select);
    return random().chance(0.75) || first.equals(second) ? List.of(first) : List.of(first, second);
  }

  private List<Term> aggregates(Select select) {
    return Stream.generate(() -> grammar.values.aggregate(select))
        .limit(1 + random().index(8, 1, 1))
        .toList();
  }

  private RandomChoices random() {
    return grammar.random;
  }
}
