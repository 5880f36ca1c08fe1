package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A seeded grammar of SELECT and DML over any schema, with values from its samples. Each part of a
 * statement has its rules in one class, and they call each other through this one, so any form can
 * turn up inside any other. A statement has an allowance of forms beyond select, project and join,
 * which keeps it as short as those that people write. For one thread.
 */
public final class Grammar {

  private static final double WRITE_SHARE = 0.12;

  /** Of the statements with rarer forms, the share that give those forms many rows to work on. */
  private static final double BROAD_SHARE = 0.8;

  final Snapshot snapshot;
  final JoinGraph graph;
  final RandomChoices random;
  final List<Table> tables;
  final JoinWalker walker;
  final Filters filters;
  final Blocks blocks;
  final QueryRules queries = new QueryRules(this);
  final FromRules from = new FromRules(this);
  final ConditionRules conditions = new ConditionRules(this);
  final ValueRules values = new ValueRules(this);

  private final List<String> commonTables = new ArrayList<>();
  private boolean recursive;
  private boolean searchesArray;
  private int allowance;

  /** A statement, and whether it changes or locks rows. Immutable. */
  public record Statement(String sql, boolean writes) {}

  /** Makes a grammar. The snapshot must hold a table. */
  public Grammar(Snapshot snapshot, Workload workload, JoinGraph graph, long seed) {
    this.snapshot = snapshot;
    this.graph = graph;
    random = new RandomChoices(new SplittableRandom(seed));
    LoggedFilters log = new LoggedFilters(workload);
    Set<TableName> partitions =
        snapshot.catalog().tables().stream()
            .flatMap(table -> table.partitions().stream())
            .collect(Collectors.toSet());
    tables =
        snapshot.catalog().tables().stream()
            .filter(table -> !partitions.contains(table.name()))
            .toList();
    walker = new JoinWalker(graph, log, tables, random);
    filters = new Filters(new FilterValues(snapshot, graph, log, random), random);
    blocks = new Blocks(snapshot, log, filters, random);
  }

  /** Draws a statement of any kind. Training must not run these, since some write. */
  public Statement statement() {
    if (!random.chance(WRITE_SHARE)) {
      return new Statement(query().sql(), false);
    }
    begin(random.index(5, 4, 1));
    String write = new WriteRules(this).write();
    return new Statement(with() + write, true);
  }

  /** Draws a query that only reads, of any form. */
  DrawnQuery query() {
    return query(1 + random.index(2, 4, 3, 1), queries::query);
  }

  /** Draws a whole query by a rule, with at most so many forms beyond the plain ones. */
  DrawnQuery query(int forms, Supplier<DrawnQuery> rule) {
    begin(forms);
    DrawnQuery query = rule.get();
    return new DrawnQuery(with() + query.sql(), query.columns(), query.rows(), query.limit());
  }

  /** Decides whether to use a form beyond the plain ones here, and if so counts it. */
  boolean elaborates(double probability) {
    boolean chosen = allowance > 0 && random.chance(probability);
    allowance -= chosen ? 1 : 0;
    return chosen;
  }

  /**
   * Tells whether the statement may search for the keys of a large array, which it may do once. Two
   * arrays on one index take the product of their sizes, and the server can't cancel that search.
   */
  boolean takesArraySearch() {
    boolean first = !searchesArray;
    searchesArray = true;
    return first;
  }

  /** Adds a query to the statement's WITH. It must not refer to an outer query. */
  void define(String name, String definition, boolean refersToItself) {
    commonTables.add(name + " AS " + definition);
    recursive |= refersToItself;
  }

  private void begin(int forms) {
    allowance = forms;
    recursive = false;
    searchesArray = false;
    commonTables.clear();
    blocks.beginStatement(forms > 0 && random.chance(BROAD_SHARE));
  }

  private String with() {
    return commonTables.isEmpty()
        ? ""
        : (recursive ? "WITH RECURSIVE " : "WITH ") + String.join(", ", commonTables) + " ";
  }
}
