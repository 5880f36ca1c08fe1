package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.WriteTarget;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Snapshot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Prices the writing of rows and the cascades that follow, which no label shows because training
 * only reads. Threads may share one.
 */
public final class WriteCosts {

  /** A row of a table that a foreign key's check scans for want of an index, in milliseconds. */
  private static final double SCANNED_ROW = 0.000_04;

  /** Bounds the work on a schema whose keys form many paths. */
  private static final int MOST_KEYS = 1000;

  /** A cascade is followed further if it is expected to delete at least this many rows. */
  private static final double LEAST_ROWS_FOLLOWED = 0.5;

  private final Catalog catalog;
  private final FanOuts fanOuts;
  private final Map<TableName, List<JoinEdge>> referringTo;
  private final Set<TableName> newlyIndexed = ConcurrentHashMap.newKeySet();

  /** Rows that a statement or a cascade deletes, and the conditions that picked them. */
  private record Deletion(Table table, double rows, List<Predicate> conditions) {}

  public WriteCosts(Snapshot snapshot) {
    this.catalog = snapshot.catalog();
    this.fanOuts = new FanOuts(snapshot);
    this.referringTo =
        catalog.foreignKeys().stream().collect(Collectors.groupingBy(JoinEdge::right));
  }

  public void gainedIndex(TableName table) {
    newlyIndexed.add(table);
  }

  public void lostIndex(TableName table) {
    newlyIndexed.remove(table);
  }

  /**
   * Returns the time that a node spends writing.
   *
   * @param current its table as the server describes it now, or null to go by the model's catalog
   */
  public HiddenCost of(NodeRows node, @Nullable WriteTarget current, double runs, Guesses guesses) {
    NodeRows input = node.child(PlanNode.Role.OUTER);
    if (input == null) {
      return HiddenCost.NONE;
    }
    PlanNode.Target target = node.node().target();
    Table table =
        catalog
            .find(target.schema(), target.relation())
            .or(() -> withoutSchema(target))
            .orElse(null);
    double rows = runs * input.rows();
    String type = node.node().type();
    WriteTarget written = current == null ? described(table) : current;
    HiddenCost own =
        new HiddenCost(
                rows * WritePrices.ofRow(type, written, guesses),
                "writing many rows of " + target.relation())
            .plus(
                new HiddenCost(
                    rows * WritePrices.ofTriggers(type, written, guesses),
                    "the triggers and key checks of many rows of " + target.relation()));
    return type.equals("Delete") && table != null
        ? own.plus(cascade(new Deletion(table, rows, conditions(input, target)), guesses))
        : own;
  }

  /** The statistics that come with a plan name no schemas. */
  private Optional<Table> withoutSchema(PlanNode.Target target) {
    return catalog.find("", target.relation()).filter(table -> table.name().schema().isEmpty());
  }

  /** Follows a deletion through every level of foreign keys. */
  private HiddenCost cascade(Deletion first, Guesses guesses) {
    HiddenCost cost = HiddenCost.NONE;
    Map<TableName, Double> deleted = new HashMap<>(Map.of(first.table.name(), first.rows));
    Deque<Deletion> pending = new ArrayDeque<>(List.of(first));
    for (int keys = 0; keys < MOST_KEYS && !pending.isEmpty(); ) {
      Deletion parent = pending.remove();
      for (JoinEdge key : referringTo.getOrDefault(parent.table.name(), List.of())) {
        keys++;
        Table child = catalog.find(key.left()).orElse(null);
        if (child == null) {
          continue;
        }
        cost = cost.plus(findingChildren(parent.rows, child, key));
        OnDelete action = catalog.onDelete(key);
        double left = Math.max(0, child.rows() - deleted.getOrDefault(child.name(), 0.0));
        double rows =
            action == OnDelete.CHECK
                ? 0
                : Math.min(left, fanOuts.referring(key, parent.rows, parent.conditions, guesses));
        double each =
            WritePrices.ofRow(
                action == OnDelete.UPDATE ? "Update" : "Delete", described(child), guesses);
        cost = cost.plus(new HiddenCost(rows * each, "a cascade into many rows of " + name(child)));
        if (action == OnDelete.CASCADE && rows >= LEAST_ROWS_FOLLOWED) {
          deleted.merge(child.name(), rows, Double::sum);
          pending.add(new Deletion(child, rows, List.of()));
        }
      }
    }
    return cost;
  }

  /** Without an index, each deleted row costs a scan of the whole table that refers to it. */
  private HiddenCost findingChildren(double deleted, Table child, JoinEdge key) {
    double scanned = scanned(child, key);
    String step =
        catalog.onDelete(key) == OnDelete.CHECK ? "a foreign key's check of " : "a cascade into ";
    String missing = ", which has no index on " + String.join(", ", key.leftColumns());
    return new HiddenCost(
        deleted * (WritePrices.KEY_CHECK + SCANNED_ROW * scanned),
        step + name(child) + (scanned > 0 ? missing : " for each of many rows"));
  }

  private double scanned(Table child, JoinEdge key) {
    if (newlyIndexed.contains(child.name())
        || key.leftColumns().stream().anyMatch(child::isIndexed)) {
      return 0;
    }
    return child.partitions().isEmpty()
        ? child.rows()
        : child.partitions().stream()
            .flatMap(partition -> catalog.find(partition).stream())
            .mapToDouble(partition -> scanned(partition, key))
            .sum();
  }

  /**
   * A model's catalog has no triggers but those of foreign keys, and takes each index for a B-tree.
   */
  private WriteTarget described(@Nullable Table table) {
    WriteTarget.Index index = new WriteTarget.Index("btree", List.of(), 0);
    long keys =
        table == null
            ? 0
            : catalog.foreignKeys().stream().filter(key -> key.left().equals(table.name())).count();
    return new WriteTarget(
        Collections.nCopies(table == null ? 1 : table.indexes().size(), index),
        Collections.nCopies((int) keys, new WriteTarget.Trigger(-1, true, List.of())),
        false,
        Set.of());
  }

  /** Returns the conditions of the scan that finds the rows to change. */
  private static List<Predicate> conditions(NodeRows node, PlanNode.Target changed) {
    List<Predicate> terms = new ArrayList<>();
    if (node.node().target().alias().equals(changed.alias())) {
      terms.addAll(node.node().conditions().access().conjuncts());
      terms.addAll(node.node().conditions().filter().conjuncts());
    }
    node.children().forEach(child -> terms.addAll(conditions(child, changed)));
    return terms;
  }

  private static String name(Table table) {
    return table.name().name();
  }
}
