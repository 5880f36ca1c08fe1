package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.workload.ColumnLiterals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Spreads filters over connected tables. For one thread. */
final class Blocks {

  /** The share of invented filters that are more than a comparison, where a column suits one. */
  private static final double EXPRESSION_SHARE = 0.25;

  /** Reading the whole of a table with more rows takes longer than most labels are worth. */
  private static final double LARGE_TABLE_ROWS = 300_000;

  /** The share of queries on a large table that read only a range of one of its indexes. */
  private static final double BOUNDED_SHARE = 0.6;

  /**
   * Filters that are drawn freely leave most queries a row or none, on which any form is quick. A
   * broad statement has filters that each keep this share of the rows, and more often a range.
   */
  private static final double BROAD_FILTER_SHARE = 0.02;

  private static final double BROAD_BOUNDED_SHARE = 0.85;
  private static final int BROAD_ATTEMPTS = 6;

  private final Snapshot snapshot;
  private final LoggedFilters log;
  private final Filters filters;
  private final FilterForms forms;
  private final RandomChoices random;
  private int aliases;
  private boolean broad;

  Blocks(Snapshot snapshot, LoggedFilters log, Filters filters, RandomChoices random) {
    this.snapshot = snapshot;
    this.log = log;
    this.filters = filters;
    this.forms = new FilterForms(log, random);
    this.random = random;
  }

  /**
   * Draws about this many filters on the tables.
   *
   * @param logShare the share of them to take from the log, where it filters the table
   */
  Select filter(JoinedTables tree, int count, double logShare) {
    int[] counts = spread(tree, count, logShare);
    return build(tree, (position, rows) -> draw(rows, counts[position], logShare, Set.of()));
  }

  /** Draws filters as above. A query on a large table often gets one that keeps it cheap to run. */
  Select filtered(JoinedTables tree, int count, double logShare) {
    TableName largest = Collections.max(tree.tables(), Comparator.comparingDouble(this::rows));
    return rows(largest) > LARGE_TABLE_ROWS
            && random.chance(broad ? BROAD_BOUNDED_SHARE : BOUNDED_SHARE)
        ? bounded(
            tree.from(largest),
            random.logUniform(broad ? 1_000 : 20, LARGE_TABLE_ROWS / 3),
            Math.max(0, count - 1),
            logShare)
        : filter(tree, count, logShare);
  }

  double rows(TableName table) {
    return snapshot.catalog().find(table).orElseThrow().rows();
  }

  /** Draws filters on the table at a join's far end, with values of rows that the join reaches. */
  Select following(FromItem outer, JoinEdge edge, int count) {
    CandidateRows rows = new CandidateRows(snapshot, edge.right(), random);
    outer.rows().filter(it -> random.chance(0.7)).ifPresent(parent -> rows.follow(parent, edge));
    return of(rows, draw(rows, count, 0.5, Set.of()));
  }

  Select of(CandidateRows rows, List<Predicate> drawn) {
    FromItem source = FromItem.of(rows, nextAlias());
    return new Select(source).where(sql(drawn, source));
  }

  /** Draws filters as above, after one that an index can use to pick about so many first rows. */
  Select bounded(JoinedTables tree, double firstRows, int count, double logShare) {
    int[] counts = spread(tree, count, logShare);
    return build(
        tree,
        (position, rows) -> {
          List<Predicate> drawn = new ArrayList<>();
          if (position == 0) {
            keyRange(rows, firstRows).ifPresent(drawn::add);
          }
          Set<String> used = drawn.stream().flatMap(FilterSql::columns).collect(Collectors.toSet());
          drawn.addAll(draw(rows, counts[position], logShare, used));
          return drawn;
        });
  }

  private Optional<Predicate> keyRange(CandidateRows rows, double wanted) {
    List<Table.Column> indexed =
        comparable(rows).stream().filter(it -> rows.table().isIndexed(it.name())).toList();
    if (indexed.isEmpty() || wanted >= rows.table().rows()) {
      return Optional.empty();
    }
    double share = wanted / rows.table().rows();
    // A column with too few values can't pick so few rows.
    Table.Column column =
        random.pick(
            indexed, it -> Math.min(1, share * rows.column(it.name()).orElseThrow().distinct()));
    ColumnSample sample = rows.column(column.name()).orElseThrow();
    int low = rows.code(sample);
    int high = (int) Math.min(sample.distinct(), low + share * sample.distinct());
    Predicate range =
        low == high
            ? compare(column, Operator.EQUAL, sample.text(low))
            : new Predicate.And(
                List.of(
                    compare(column, Operator.GREATER_OR_EQUAL, sample.text(low)),
                    compare(column, Operator.LESS_OR_EQUAL, sample.text(high))));
    rows.narrow(range);
    return Optional.of(range);
  }

  private static Predicate compare(Table.Column column, Operator operator, String value) {
    return new Predicate.Comparison(
        new Expression.Column("", column.name()), operator, ColumnLiterals.of(column, value));
  }

  /** Returns how many filters each table gets. */
  private int[] spread(JoinedTables tree, int count, double logShare) {
    List<TableName> tables = tree.tables();
    double[] weights =
        tables.stream()
            .mapToDouble(table -> log.filters(table).isEmpty() ? 1.2 - logShare : 1)
            .toArray();
    int[] counts = new int[tables.size()];
    for (int i = 0; i < count; i++) {
      counts[random.index(weights)]++;
    }
    return counts;
  }

  /** Picks rows of the first table by an index, or by any one column if it has none. */
  Select lookUp(JoinedTables tree) {
    return build(tree, (position, rows) -> position == 0 ? equalities(rows) : List.of());
  }

  private interface Choice {
    List<Predicate> filters(int position, CandidateRows rows);
  }

  private Select build(JoinedTables tree, Choice choice) {
    CandidateRows first = new CandidateRows(snapshot, tree.root(), random);
    Select select = of(first, choice.filters(0, first));
    boolean follow = random.chance(0.7);
    for (JoinedTables.Step step : tree.steps()) {
      FromItem parent = select.sources().get(step.parent());
      JoinEdge edge = step.edge();
      CandidateRows rows = new CandidateRows(snapshot, edge.right(), random);
      if (follow) {
        rows.follow(parent.rows().orElseThrow(), edge);
      }
      FromItem source = FromItem.of(rows, nextAlias());
      select.where(sql(choice.filters(select.sources().size(), rows), source));
      select.join(
          "JOIN",
          source,
          Link.equal(source.terms(edge.rightColumns()), parent.terms(edge.leftColumns())));
    }
    return select;
  }

  private static List<String> sql(List<Predicate> drawn, FromItem source) {
    return drawn.stream().map(filter -> FilterSql.sql(filter, source.alias())).toList();
  }

  /** Draws up to this many filters on one table, none of them on the columns to avoid. */
  List<Predicate> draw(CandidateRows rows, int count, double logShare, Set<String> avoided) {
    List<Predicate> drawn = new ArrayList<>();
    Set<String> used = new HashSet<>(avoided);
    for (int i = 0; i < count; i++) {
      Optional<Predicate> filter = draw(broad ? rows.copy() : rows, logShare, used);
      for (int attempt = 1;
          broad && attempt < BROAD_ATTEMPTS && isNarrow(rows, filter);
          attempt++) {
        filter = draw(rows.copy(), logShare, used);
      }
      if (filter.isEmpty()) {
        break;
      }
      if (broad) {
        rows.narrow(filter.get());
      }
      FilterSql.columns(filter.get()).forEach(used::add);
      drawn.add(filter.get());
    }
    return drawn;
  }

  private static boolean isNarrow(CandidateRows rows, Optional<Predicate> filter) {
    return filter.isPresent() && rows.share(filter.get()) < BROAD_FILTER_SHARE;
  }

  private Optional<Predicate> draw(CandidateRows rows, double logShare, Set<String> used) {
    List<Predicate> logged =
        log.filters(rows.table().name()).stream()
            .filter(form -> used.isEmpty() || FilterSql.columns(form).noneMatch(used::contains))
            .toList();
    List<Table.Column> columns =
        comparable(rows).stream().filter(column -> !used.contains(column.name())).toList();
    if (!logged.isEmpty() && (columns.isEmpty() || random.chance(logShare))) {
      return Optional.of(filters.draw(rows, () -> random.pick(logged), random.chance(0.75)));
    }
    if (columns.isEmpty()) {
      return Optional.empty();
    }
    Optional<Predicate> expression =
        random.chance(EXPRESSION_SHARE)
            ? new ExpressionFilters(random).invent(rows, used)
            : Optional.empty();
    return expression.or(
        () -> Optional.of(filters.draw(rows, () -> forms.invent(rows.table(), columns), false)));
  }

  private List<Predicate> equalities(CandidateRows rows) {
    List<String> names = comparable(rows).stream().map(Table.Column::name).toList();
    List<List<String>> keys = new ArrayList<>(rows.table().uniqueKeys());
    rows.table().indexes().forEach(index -> keys.add(index.columns()));
    keys.removeIf(key -> key.isEmpty() || !names.containsAll(key));
    if (keys.isEmpty() || random.chance(0.3)) {
      names.forEach(name -> keys.add(List.of(name)));
    }
    return keys.isEmpty() ? List.of() : equalities(rows, random.pick(keys));
  }

  List<Predicate> equalities(CandidateRows rows, List<String> columns) {
    return columns.stream()
        .map(name -> filters.draw(rows, () -> FilterForms.equality(name), false))
        .toList();
  }

  private static List<Table.Column> comparable(CandidateRows rows) {
    return rows.table().columns().stream()
        .filter(column -> rows.isComparable(column.name()))
        .toList();
  }

  /** Returns an alias that the statement hasn't used. */
  String nextAlias() {
    return "t" + ++aliases;
  }

  void beginStatement(boolean keepingManyRows) {
    aliases = 0;
    broad = keepingManyRows;
  }
}
