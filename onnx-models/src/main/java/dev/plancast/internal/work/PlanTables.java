package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Outline;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a model knows of the tables that one plan reads. Immutable. */
final class PlanTables {

  private final Snapshot snapshot;
  private final Map<String, Table> byAlias = new HashMap<>();

  PlanTables(Snapshot snapshot, NodeRows root) {
    this.snapshot = snapshot;
    if (!snapshot.catalog().tables().isEmpty()) {
      gather(root.node());
    }
  }

  private void gather(PlanNode node) {
    of(node).ifPresent(table -> byAlias.put(node.target().alias(), table));
    node.children().forEach(this::gather);
  }

  /** Returns the table or partition that a node reads. */
  Optional<Table> of(PlanNode node) {
    return snapshot.catalog().find(node.target().schema(), node.target().relation());
  }

  /** Returns the table of a column that a node uses. */
  Optional<Table> of(Outline column, PlanNode node) {
    if (!column.alias().isEmpty()) {
      return Optional.ofNullable(byAlias.get(column.alias()));
    }
    return node.target().relation().isEmpty() && byAlias.size() == 1
        ? byAlias.values().stream().findFirst()
        : of(node);
  }

  /**
   * Returns the share of the rows that a scan fetches for which some printed conditions all hold,
   * if its sample can tell.
   */
  OptionalDouble share(NodeRows scan, List<Outline> conditions) {
    Table table = scan.table();
    TableSample sample = table == null ? null : snapshot.sample(table.name()).orElse(null);
    String alias = scan.node().target().alias();
    if (sample == null || !conditions.stream().allMatch(term -> isOwn(term, alias))) {
      return OptionalDouble.empty();
    }
    List<Predicate> terms = new ArrayList<>();
    conditions.forEach(term -> terms.addAll(PredicateParser.parse(term.text()).conjuncts()));
    return share(sample, new Predicate.And(terms));
  }

  /** Returns the share of a table's rows for which a condition holds, if its sample can tell. */
  static OptionalDouble share(TableSample sample, Predicate condition) {
    long[] matches = sample.matches(condition).orElse(null);
    if (matches == null || sample.size() == 0) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(BitSet.valueOf(matches).cardinality() / (double) sample.size());
  }

  private static boolean isOwn(Outline condition, String alias) {
    return condition.columns().stream()
        .allMatch(column -> column.alias().isEmpty() || column.alias().equals(alias));
  }
}
