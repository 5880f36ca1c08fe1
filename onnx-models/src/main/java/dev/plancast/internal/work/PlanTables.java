package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.EvaluationTree;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a model knows of the tables that one plan reads. For one thread. */
public final class PlanTables {

  private final Snapshot snapshot;
  private final @Nullable ZoneId zone;
  private final Map<String, Table> byAlias = new HashMap<>();
  private final Map<String, EvaluationTree> outlines = new HashMap<>();

  public PlanTables(Snapshot snapshot, Plan plan) {
    this.zone = plan.zone();
    this.snapshot = snapshot;
    if (!snapshot.catalog().tables().isEmpty()) {
      gather(plan.root());
    }
  }

  /** Outlines a text once, though partitions repeat it and the bad case reads it again. */
  public EvaluationTree outline(String printed) {
    return outlines.computeIfAbsent(printed, EvaluationTree::of);
  }

  private void gather(PlanNode node) {
    of(node).ifPresent(table -> byAlias.put(node.target().alias(), table));
    node.children().forEach(this::gather);
  }

  /** Returns the table or partition that a node reads. */
  public Optional<Table> of(PlanNode node) {
    return snapshot.catalog().find(node.target().schema(), node.target().relation());
  }

  /** Returns the table of a column that a node uses. */
  public Optional<Table> of(EvaluationTree column, PlanNode node) {
    if (!column.alias().isEmpty()) {
      return Optional.ofNullable(byAlias.get(column.alias()));
    }
    return node.target().relation().isEmpty() && byAlias.size() == 1
        ? byAlias.values().stream().findFirst()
        : of(node);
  }

  /**
   * Returns the share of the rows of a scan's table for which some printed conditions all hold, if
   * its sample can tell.
   */
  OptionalDouble share(NodeRows scan, List<EvaluationTree> conditions) {
    Table table = scan.table();
    TableSample sample = table == null ? null : sample(table.name()).orElse(null);
    String alias = scan.node().target().alias();
    if (sample == null || !conditions.stream().allMatch(term -> isOwn(term, alias))) {
      return OptionalDouble.empty();
    }
    List<Predicate> terms = new ArrayList<>();
    conditions.forEach(term -> terms.addAll(PredicateParser.parse(term.text()).conjuncts()));
    Weights weights = sample.weights();
    double all = weights.sum(null).rows();
    return sample.matches(new Predicate.And(terms), zone).stream()
        .filter(passing -> all > 0)
        .mapToDouble(passing -> weights.sum(passing).rows() / all)
        .findFirst();
  }

  /** A partition's rows are in the sample of the table that it belongs to. */
  private Optional<TableSample> sample(TableName table) {
    return snapshot
        .sample(table)
        .or(
            () ->
                snapshot
                    .catalog()
                    .rootOf(table.schema(), table.name())
                    .flatMap(root -> snapshot.sample(root.name())));
  }

  private static boolean isOwn(EvaluationTree condition, String alias) {
    return condition.columns().stream()
        .allMatch(column -> column.alias().isEmpty() || column.alias().equals(alias));
  }
}
