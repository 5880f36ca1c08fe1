package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.rule.TableBounds;
import dev.plancast.internal.tables.NamedTable;
import dev.plancast.internal.tables.StoredTable;
import dev.plancast.internal.tables.StoredTable.TableIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Bounds the rows that the scans of a plan read, and those that its deletes reach. One thread. */
final class ScanBound implements TableBounds {
  /** Twice the default {@code cpu_tuple_cost}, which allows for a row's filter and its page. */
  private static final double USUAL_COST_PER_ROW = 0.02;

  /** Keys that cascade further, as those of a tree do, have no bound. */
  private static final int DEEPEST_CASCADE = 4;

  /** Where the largest tenant has more rows than this, each tenant gets a bound of its own. */
  private static final int MANY_ROWS = 10_000;

  /**
   * A tenant with over this many times the planner's figure would be among its most common values.
   */
  private static final int TENANT_SKEW = 4;

  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  private final Map<String, NamedTable> tables;
  private final Assumptions assumptions;
  private final IndexSearches searches;
  private final WorkTotals totals = new WorkTotals();
  private final boolean worst;

  /**
   * Adds up the work of a plan for the worst of the values that it is assumed to get, or for
   * average ones.
   */
  ScanBound(Map<String, NamedTable> tables, Assumptions assumptions, boolean worst) {
    this.tables = tables;
    this.assumptions = assumptions;
    this.searches = new IndexSearches(assumptions, worst);
    this.worst = worst;
  }

  WorkTotals totals() {
    return totals;
  }

  /** Tells whether a search may be expected to find more rows than are wanted of it. */
  boolean stopsEarly() {
    return searches.stopsEarly();
  }

  @Override
  public void mayStopAfter(double rows) {
    searches.mayStopAfter(rows);
  }

  @Override
  public double elements(double planned) {
    totals.manyRows();
    return worst ? Coverage.capacity((int) planned) : planned;
  }

  @Override
  public void pass(double rows) {
    totals.pass(rows);
  }

  @Override
  public void write(PlanNode write, double rows) {
    totals.change(rows);
    if (write.type().equals("Delete") && rows < UNBOUNDED) {
      List<PlanNode> inputs = write.children().stream().filter(PlanNode::isInput).toList();
      delete(write, inputs.size() == 1 ? inputs.get(0) : write, rows);
    }
  }

  @Override
  public Scanned scan(PlanNode scan, double loops, double wanted) {
    StoredTable table = storedTable(scan);
    if (table == null) {
      totals.pass(UNBOUNDED);
      return new Scanned(UNBOUNDED, UNBOUNDED);
    }
    return scan(scan, table, loops, wanted);
  }

  @Override
  public double prunedPartitions(List<PlanNode> scans, double loops, double wanted) {
    // The members of a UNION ALL may be of several tables.
    Map<NamedTable, List<PlanNode>> byTable = new HashMap<>();
    for (PlanNode scan : scans) {
      NamedTable owner = owner(scan);
      if (owner != null) {
        byTable.computeIfAbsent(owner, unused -> new ArrayList<>()).add(scan);
      }
    }
    double rows = 0;
    for (List<PlanNode> ofOneTable : byTable.values()) {
      rows += prunedPartitionsOfOne(ofOneTable, loops, wanted);
    }
    return rows;
  }

  private double prunedPartitionsOfOne(List<PlanNode> scans, double loops, double wanted) {
    PlanNode model =
        scans.stream()
            .filter(scan -> scan.operation() != Operation.SEQ_SCAN)
            .findFirst()
            .orElse(scans.get(0));
    NamedTable owner = owner(model);
    Set<String> scanned = new HashSet<>();
    scans.forEach(scan -> scanned.add(scan.target().relation()));
    double rows = 0;
    for (StoredTable partition : owner == null ? List.<StoredTable>of() : owner.stored()) {
      if (!scanned.contains(partition.name())) {
        totals.prune();
        rows +=
            worst && partition.rows() > 0 ? scan(model, partition, loops, wanted).returned() : 0;
      }
    }
    return rows;
  }

  @Override
  public double matches(PlanNode scan, List<Predicate> joinTerms, double rows) {
    StoredTable table = storedTable(scan);
    NamedTable owner = owner(scan);
    return table == null || owner == null || owner.stored().size() > 1
        ? UNBOUNDED
        : searches.byCondition(table, equalities(joinTerms, scan), rows);
  }

  /** Adds what the foreign keys that refer to a delete's table do for so many deleted rows. */
  private void delete(PlanNode delete, PlanNode input, double rows) {
    if (!input.scansTable() || owner(input) == null) {
      // A join or a partitioned table doesn't say which of the named tables loses rows.
      tables.values().stream()
          .filter(table -> isNamedBy(delete, table))
          .forEach(table -> followKeys(table, Map.of(), rows, 0));
    } else {
      Map<String, List<Expression>> keys = equalities(terms(input), input).values();
      followKeys(Objects.requireNonNull(owner(input)), keys, rows, 0);
    }
  }

  private static boolean isNamedBy(PlanNode delete, NamedTable table) {
    return table.stored().size() != 1
        || table.stored().get(0).name().equals(delete.target().relation());
  }

  private void followKeys(
      NamedTable parent, Map<String, List<Expression>> keys, double rows, int depth) {
    for (NamedTable.ReferringKey key : parent.keys()) {
      NamedTable child = tables.get(key.table());
      if (child == null || depth == DEEPEST_CASCADE || totals.millis() == UNBOUNDED) {
        totals.pass(UNBOUNDED);
        return;
      }
      double children = 0;
      for (StoredTable stored : child.stored()) {
        children += findChildren(key, stored, keys, rows);
      }
      if (key.changesRows()) {
        totals.manyRows();
        totals.change(children);
      }
      if (key.cascades() && children > 0) {
        followKeys(child, Map.of(), children, depth + 1);
      }
    }
  }

  private double findChildren(
      NamedTable.ReferringKey key,
      StoredTable child,
      Map<String, List<Expression>> keys,
      double parents) {
    boolean known = keys.keySet().containsAll(key.referred());
    Map<String, List<Expression>> values = new HashMap<>();
    for (int i = 0; i < key.columns().size(); i++) {
      List<Expression> unknown = List.of(new Expression.Unknown("$1"));
      values.put(
          key.columns().get(i),
          known ? keys.getOrDefault(key.referred().get(i), unknown) : unknown);
    }
    ScanEqualities equalities = new ScanEqualities(values, 0, Set.of());
    Optional<TableIndex> index =
        child
            .wholeIndexes()
            .max(Comparator.comparing(i -> IndexSearches.prefix(i, equalities).size()));
    if (index.isEmpty() || IndexSearches.prefix(index.get(), equalities).isEmpty()) {
      totals.pass(parents * child.rows());
      return child.rows();
    } else if (!key.changesRows()) {
      totals.search(parents, parents);
      return 0;
    }
    double found = searches.byIndex(child, index.get(), equalities, known ? 1 : parents, false);
    totals.search(parents, Math.min(found, child.rows()));
    return Math.min(found, child.rows());
  }

  private Scanned scan(PlanNode scan, StoredTable table, double loops, double wanted) {
    boolean planned = table.name().equals(scan.target().relation());
    ScanEqualities all = equalities(terms(scan), scan);
    double read;
    if (scan.operation() == Operation.SEQ_SCAN) {
      read = loops * (planned ? rowsNow(scan, table) : table.rows());
      totals.pass(read);
      noteRows(table.keyAmong(all.values().keySet()).orElse(null), all);
    } else if (scan.operation() == Operation.BITMAP_HEAP_SCAN) {
      read = bitmap(bitmapsOf(scan).findFirst().orElseThrow(), scan, table, loops);
    } else {
      boolean filters = !scan.conditions().filter().conjuncts().isEmpty();
      read = search(scan, scan, table, loops, filters ? UNBOUNDED : wanted);
    }
    double returned = Math.min(read, searches.byCondition(table, all, loops));
    return new Scanned(read, Math.max(planned ? loops : 0, returned));
  }

  /** The planner has the table's size as it is now, and the statistics may not. */
  private static double rowsNow(PlanNode scan, StoredTable table) {
    double byCost = scan.planned().totalCost() / USUAL_COST_PER_ROW;
    return Math.max(table.rows(), Math.max(scan.planned().rows(), byCost));
  }

  private double bitmap(PlanNode bitmap, PlanNode scan, StoredTable table, double loops) {
    if (bitmap.operation() == Operation.BITMAP_INDEX_SCAN) {
      return search(bitmap, scan, table, loops, UNBOUNDED);
    }
    totals.manyRows();
    DoubleStream parts = bitmapsOf(bitmap).mapToDouble(part -> bitmap(part, scan, table, loops));
    return bitmap.operation() == Operation.BITMAP_AND ? parts.min().orElse(UNBOUNDED) : parts.sum();
  }

  private static Stream<PlanNode> bitmapsOf(PlanNode node) {
    return node.children().stream().filter(child -> child.role() == PlanNode.Role.OUTER);
  }

  /** Bounds the use of one index, by a scan itself or by one of its bitmaps. */
  private double search(
      PlanNode node, PlanNode scan, StoredTable table, double loops, double wanted) {
    TableIndex index = index(node, scan, table);
    if (index == null) {
      // A partition may lack the index, but an index that the plan names is only newer than ours.
      double rows = table.name().equals(scan.target().relation()) ? UNBOUNDED : table.rows();
      totals.manyRows();
      totals.pass(loops * rows);
      return loops * rows;
    }
    assumptions.relyOnPartialIndex(index.predicateColumns());
    ScanEqualities access = equalities(node.conditions().access().conjuncts(), scan);
    List<String> prefix = IndexSearches.prefix(index, access);
    assumptions.pageBy(index.columns().subList(prefix.size(), index.columns().size()));
    double descents = loops * searches.descents(prefix, access);
    double rows;
    if (IndexSearches.findsKeys(index, access)) {
      noteRows(index, access);
      rows = searches.byKey(index, access, loops);
    } else {
      boolean paged = wanted < UNBOUNDED && readsOnlyMatches(index, prefix, access, node);
      double expected = loops * node.planned().rows();
      double whole = worst ? Math.max(expected, loops * table.rows()) : expected;
      rows = searches.byIndex(table, index, access, loops, paged);
      rows = rows < UNBOUNDED ? Math.max(expected, Math.min(rows, loops * table.rows())) : whole;
      totals.manyRows();
      if (worst && !paged && rows > MANY_ROWS && access.areAllSettings()) {
        // The planner has looked this tenant up, which a client can't under row security.
        assumptions.relyOnSettings();
        rows = Math.min(rows, TENANT_SKEW * expected);
      }
      if (paged) {

        rows = loops * wanted;
      }
    }
    totals.search(descents, rows);
    return rows;
  }

  /** A condition on a later column of the index is checked entry by entry, as a filter is. */
  private static boolean readsOnlyMatches(
      TableIndex index, List<String> prefix, ScanEqualities access, PlanNode search) {
    // Only a comparison of rows is read as an OR, and it gives one place in the index to start
    // from.
    List<Predicate> terms = search.conditions().access().conjuncts();
    boolean byRow =
        terms.size() == prefix.size() + 1
            && terms.stream().anyMatch(Predicate.Or.class::isInstance);
    List<String> next =
        index.columns().stream()
            .skip(prefix.size())
            .limit(byRow ? access.others().size() : 1)
            .toList();
    return index.searchable()
        && access.expressions() == 0
        && access.values().size() == prefix.size()
        && next.containsAll(access.others());
  }

  private void noteRows(@Nullable TableIndex key, ScanEqualities equalities) {
    if (key == null || searches.descents(key.columns(), equalities) > 1) {
      totals.manyRows();
    }
  }

  /** For a partition that the plan left out, finds its counterpart of the node's index. */
  private @Nullable TableIndex index(PlanNode node, PlanNode scan, StoredTable table) {
    StoredTable planned = storedTable(scan);
    TableIndex own = planned == null ? null : planned.index(node.target().index()).orElse(null);
    if (own == null || table.name().equals(scan.target().relation())) {
      return own;
    }
    return table
        .wholeIndexes()
        .filter(index -> index.columns().equals(own.columns()))
        .findFirst()
        .orElse(null);
  }

  private ScanEqualities equalities(List<Predicate> terms, PlanNode scan) {
    return ScanEqualities.of(terms, scan, assumptions.patternColumns());
  }

  private static List<Predicate> terms(PlanNode scan) {
    List<Predicate> terms = new ArrayList<>(scan.conditions().access().conjuncts());
    terms.addAll(scan.conditions().filter().conjuncts());
    return terms;
  }

  private @Nullable StoredTable storedTable(PlanNode scan) {
    NamedTable owner = owner(scan);
    return owner == null ? null : stored(owner, scan).orElse(null);
  }

  /** A plan names no schema, so two tables of one name can't be told apart. */
  private @Nullable NamedTable owner(PlanNode scan) {
    List<NamedTable> owners =
        tables.values().stream().filter(table -> stored(table, scan).isPresent()).toList();
    long different = owners.stream().map(table -> table.oid()).distinct().count();
    return different == 1 ? owners.get(0) : null;
  }

  private static Optional<StoredTable> stored(NamedTable table, PlanNode scan) {
    return table.stored().stream()
        .filter(stored -> stored.name().equals(scan.target().relation()))
        .findFirst();
  }
}
