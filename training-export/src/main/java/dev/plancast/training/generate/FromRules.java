package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The grammar's FROM and WHERE clauses: where rows come from, and what is joined to them. */
record FromRules(Grammar grammar) {

  /** The share of filters that are taken from the log, where it has some for the table. */
  private static final double LOG_SHARE = 0.4;

  /** A table with fewer rows can be scanned for each row of another. */
  private static final double SMALL_TABLE_ROWS = 5_000;

  /** A query on long values reads up to about this many bytes of them, so that few time out. */
  private static final double MOST_BYTES = 2e7;

  Select select() {
    return extended(grammar.elaborates(0.4) ? rarerStart() : start());
  }

  /** Draws filters on one table. */
  Select table(TableName name) {
    return grammar.blocks.filtered(JoinedTables.of(name), 1 + random().index(3, 1), LOG_SHARE);
  }

  /** May add joins and conditions. */
  Select extended(Select select) {
    while (grammar.elaborates(0.18)) {
      join(select);
    }
    while (grammar.elaborates(0.3)) {
      select.where(grammar.conditions.condition(select));
    }
    return select;
  }

  /**
   * Draws a table that joins a query.
   *
   * @param probed whether it will be searched for each row, and so needs no filter to be quick
   */
  Optional<Link> link(Select select, boolean probed) {
    FromItem outer = random().chance(0.6) ? select.main() : random().pick(select.sources());
    List<JoinEdge> edges =
        outer.rows().stream()
            .flatMap(rows -> grammar.graph.leaving(rows.table().name()).stream())
            .filter(edge -> outer.has(edge.leftColumns()))
            .toList();
    if (edges.isEmpty()) {
      return Optional.empty();
    }
    JoinEdge edge = random().pick(edges, it -> !probed || isQuickToProbe(it) ? 1 : 0.1);
    Select inner =
        probed
            ? grammar.blocks.following(outer, edge, random().index(5, 4, 0.5))
            : table(edge.right());
    return Optional.of(
        new Link(outer.terms(edge.leftColumns()), inner, inner.main().terms(edge.rightColumns())));
  }

  /** Links a table to its own rows that agree in an indexed column. */
  Optional<Link> sameGroup(FromItem outer) {
    Table table = outer.rows().orElseThrow().table();
    List<Term> keys =
        outer.terms().stream()
            .filter(it -> it.isSortable() && table.isIndexed(it.column().name()))
            .filter(it -> !table.isUnique(List.of(it.column().name())))
            .toList();
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    List<String> key = List.of(random().pick(keys).column().name());
    Select inner =
        grammar.blocks.following(
            outer, new JoinEdge(table.name(), key, table.name(), key), random().index(2, 1));
    return Optional.of(new Link(outer.terms(key), inner, inner.main().terms(key)));
  }

  private Select start() {
    JoinedTables tree = grammar.walker.walk(1 + random().index(10, 4, 1, 0.3));
    return switch (random().index(14, 1.5, 4, 1)) {
      case 0 -> grammar.blocks.filtered(tree, 1 + random().index(5, 3, 1), LOG_SHARE);
      case 1 -> grammar.blocks.lookUp(tree);
      case 2 -> new IndexWalks(grammar).draw().orElseGet(() -> table(tree.root()));
      default -> grammar.blocks.filtered(grammar.walker.fanOut(tree), 2, LOG_SHARE);
    };
  }

  private Select rarerStart() {
    return switch (random().index(10, 6, 4, 1, 1)) {
      case 0 -> derived();
      case 1 -> byKeys();
      case 2 -> longValues();
      case 3 -> new Select(series());
      default -> new Select(new RecursiveQueries(grammar).draw());
    };
  }

  private Select derived() {
    DrawnQuery query;
    if (random().chance(0.3)) {
      query = grammar.queries.query();
    } else {
      Select inner = select();
      query = grammar.queries.passingOn(inner, List.of(grammar.values.indexedKey(inner)));
    }
    Select select = new Select(source(query));
    return random().chance(0.65) ? select.where(grammar.conditions.filter(select)) : select;
  }

  /** Reads a query in brackets, or from the statement's WITH. */
  private FromItem source(DrawnQuery query) {
    String alias = grammar.blocks.nextAlias();
    if (random().chance(0.6)) {
      return query.as("(" + query.sql() + ")", alias);
    }
    String name = "with_" + alias;
    grammar.define(
        name, (random().chance(0.5) ? "MATERIALIZED (" : "(") + query.sql() + ")", false);
    return query.as(name, alias);
  }

  /** Picks a table's rows by keys that come from a list or a sub-query, as a batch fetch does. */
  private Select byKeys() {
    Select select = grammar.blocks.filter(grammar.walker.start(), random().index(3, 1), LOG_SHARE);
    FromItem source = select.main();
    CandidateRows rows = source.rows().orElseThrow();
    Term key = grammar.values.indexedKey(select);
    if (random().chance(0.4) || !rows.isComparable(key.column().name())) {
      return link(select, false)
          .map(
              link ->
                  select.where(
                      random().chance(0.5)
                          ? grammar.conditions.inArray(link)
                          : grammar.conditions.in(link, " IN ")))
          .orElseGet(this::start);
    }
    List<String> values =
        Stream.generate(() -> Quotes.literal(rows.value(key.column().name()).orElseThrow()))
            .limit(
                random()
                    .wholeLogUniform(
                        1, rows.table().isUnique(List.of(key.column().name())) ? 1000 : 30))
            .distinct()
            .toList();
    String type = "::" + key.column().type();
    String array = "ARRAY[" + String.join(", ", values) + "]" + type + "[]";
    int form = random().index(2, 4, 2, key.isWhole() ? 1 : 0);
    if (form == 0 && grammar.takesArraySearch()) {
      return select.where(key.sql() + " = ANY (" + array + ")");
    }
    String list =
        switch (form) {
          case 0, 1 -> "unnest(" + array + ")";
          case 2 ->
              values.stream().collect(Collectors.joining(type + "), (", "(VALUES (", type + "))"));
          default ->
              "generate_series(%1$s::bigint, %1$s::bigint + %2$s)"
                  .formatted(values.get(0), random().wholeLogUniform(1, 5_000));
        };
    FromItem keys = oneColumn(key.like(list));
    return select.join("JOIN", keys, Link.equal(keys.terms(), List.of(key)));
  }

  /** Tests or computes on a table's long values, with a leaning to the tables with the longest. */
  private Select longValues() {
    Table table =
        random().pick(grammar.tables, it -> Math.sqrt(widest(it)) * Math.log1p(it.rows()));
    double most = Math.max(10, Math.min(table.rows(), MOST_BYTES / widest(table)));
    Select select =
        grammar.blocks.bounded(
            JoinedTables.of(table.name()), random().logUniform(3, most), random().index(3, 1), 0.3);
    if (random().chance(0.5)) {
      return select.where(grammar.conditions.costly(select).stream().toList());
    }
    List<Term> outputs =
        List.of(grammar.values.indexedKey(select), grammar.values.computed(select));
    return new Select(source(DrawnQuery.of(select, "", outputs)));
  }

  private static double widest(Table table) {
    return table.columns().stream()
        .filter(column -> new Term("", column).isLong())
        .mapToDouble(column -> ValueRules.width(table, column))
        .max()
        .orElse(1);
  }

  private FromItem series() {
    if (random().chance(0.7)) {
      return oneColumn(
          Term.count(
              "generate_series(1, %s, %s)"
                  .formatted(
                      random().wholeLogUniform(3, 2e6), random().pick(List.of(1, 1, 5, 100)))));
    }
    return oneColumn(
        Term.of(
            "generate_series(%1$s, %1$s + interval '%2$s days', interval '1 %3$s')"
                .formatted(
                    random().pick(List.of("now()", "timestamp '2020-01-01'")),
                    random().wholeLogUniform(1, 1_000),
                    random().pick(List.of("day", "hour", "minute"))),
            "timestamp",
            Table.Kind.TIME));
  }

  private FromItem oneColumn(Term set) {
    String alias = grammar.blocks.nextAlias();
    Table.Column column = new Table.Column("item", set.column().type(), set.column().kind());
    return new FromItem(
        set.sql() + " " + alias + " (item)", alias, List.of(column), Optional.empty());
  }

  private void join(Select select) {
    int form = random().index(8, 4, 3, 1.5);
    Optional<Link> link = form == 3 ? Optional.empty() : link(select, form != 2);
    if (link.isEmpty()) {
      select.join("CROSS JOIN", oneColumn(grammar.values.set(select)), "");
    } else if (form == 0) {
      joinTable(select, link.get());
    } else if (form == 1) {
      joinLateral(select, link.get().correlated());
    } else {
      DrawnQuery summary = grammar.queries.passingOn(link.get().inner(), link.get().innerKeys());
      FromItem source = source(summary);
      List<Term> keys = source.terms().subList(0, link.get().innerKeys().size());
      select.join(
          random().chance(0.7) ? "JOIN" : "LEFT JOIN",
          source,
          Link.equal(keys, link.get().outerKeys()));
      if (random().chance(0.4)) {
        select.where(grammar.conditions.filter(source));
      }
    }
  }

  private void joinTable(Select select, Link link) {
    int kind = random().index(6, 3, 2, 0.5, 0.5);
    select.join(
        List.of("LEFT JOIN", "LEFT JOIN", "JOIN", "RIGHT JOIN", "FULL JOIN").get(kind),
        link.inner().main(),
        String.join(" AND ", link.correlated().conditions()));
    if (kind == 1) {
      select.where(link.innerKeys().get(0).sql() + " IS NULL");
    }
  }

  private void joinLateral(Select select, Select inner) {
    DrawnQuery each =
        random().chance(0.6)
            ? DrawnQuery.of(inner, "", List.of(grammar.values.key(inner)))
                .followedBy(grammar.queries.orderBy(inner))
                .limitedTo(random().between(1, 5))
            : grammar.queries.over(inner, 0.1);
    FromItem source = each.as("LATERAL (" + each.sql() + ")", grammar.blocks.nextAlias());
    select.join(random().chance(0.6) ? "JOIN" : "LEFT JOIN", source, "true");
  }

  private boolean isQuickToProbe(JoinEdge edge) {
    Table table = grammar.snapshot.catalog().find(edge.right()).orElseThrow();
    return table.rows() < SMALL_TABLE_ROWS
        || edge.rightColumns().stream().anyMatch(table::isIndexed);
  }

  private RandomChoices random() {
    return grammar.random;
  }
}
