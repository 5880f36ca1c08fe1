package dev.plancast.benchmarks.hunt;

import dev.plancast.Estimate;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Names the node that caused a wrong time. That is the node where the time was wrongly expected or
 * really went, unless the rows that it was fed were already wrong: then it is the first node whose
 * rows were.
 */
final class Blame {

  /** Rows that are off by less can't explain much of an error. */
  private static final double WRONG_ROWS = 5;

  /** A node of the executed plan, beside its estimate. */
  private record Node(
      PlanNode plan, Estimate.Node estimate, List<Node> ancestors, List<Node> children) {

    double rows() {
      return plan.actual().map(PlanNode.Actual::rows).orElse(0.0);
    }

    double loops() {
      return plan.actual().map(PlanNode.Actual::loops).orElse(0.0);
    }

    /** Returns its time with that of its children, which is NaN without timing. */
    double spent() {
      double millis = plan.actual().map(PlanNode.Actual::millis).orElse(0.0);
      return Double.isNaN(millis) ? Double.NaN : millis * loops() / processes();
    }

    /** Returns its own time, or without timing the rows that it made. */
    double ownShare() {
      return Double.isNaN(spent())
          ? Math.max(1, rows()) * loops()
          : spent() - children.stream().mapToDouble(Node::spent).sum();
    }

    double processes() {
      return 1 + ancestors.stream().mapToInt(it -> it.plan.parallelism().workers()).max().orElse(0);
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final boolean tooLow;

  private Blame(Plan plan, List<Estimate.Node> estimates, boolean tooLow) {
    this.tooLow = tooLow;
    add(plan.root(), estimates, List.of());
  }

  static String ofTime(Finding finding) {
    return of(finding, finding.isTooLow(), blame -> blame.cause(finding, finding.profile()));
  }

  /** Names the node that adds the most to the error of its inputs' rows. */
  static String ofRows(Finding finding) {
    return of(
        finding,
        finding.estimate().rows() < finding.rows(),
        blame -> describe(blame.most(blame::ownRowsError)));
  }

  private static String of(Finding finding, boolean tooLow, Function<Blame, String> cause) {
    Plan plan = finding.profile();
    List<Estimate.Node> estimates = finding.estimate().nodes();
    List<String> types = plan.nodes().stream().map(PlanNode::type).toList();
    return (tooLow ? "too low: " : "too high: ")
        + (types.equals(estimates.stream().map(Estimate.Node::type).toList())
            ? cause.apply(new Blame(plan, estimates, tooLow))
            : "another plan ran");
  }

  private String cause(Finding finding, Plan plan) {
    if (!finding.truth().finished()) {
      return "timed out, most expected in " + describe(most(node -> node.estimate.millis()));
    }
    if (tooLow && plan.changesRows() && nodes.get(0).spent() < finding.millis() / 2) {
      return "triggers of " + describe(nodes.get(0));
    }
    Node costly = tooLow ? most(Node::ownShare) : most(node -> node.estimate.millis());
    if (costly.loops() == 0) {
      return "never ran, " + describe(costly);
    }
    return feeding(costly)
        .filter(node -> rowsError(node) >= WRONG_ROWS)
        .findFirst()
        .map(
            node ->
                (tooLow || !isUnderLimit(node) ? "rows of " : "early stop of ") + describe(node))
        .orElseGet(() -> "work of " + describe(costly));
  }

  /** Returns the nodes that set a node's loops, and then its own inputs, each after its inputs. */
  private static Stream<Node> feeding(Node node) {
    List<Node> path = new ArrayList<>(node.ancestors);
    path.add(node);
    List<Node> drivers = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      Node parent = path.get(i - 1);
      PlanNode.Role role = path.get(i).plan.role();
      if (role == PlanNode.Role.SUB_PLAN
          || (role == PlanNode.Role.INNER && parent.plan.operation() == Operation.NESTED_LOOP)) {
        parent.children.stream()
            .filter(child -> child.plan.role() == PlanNode.Role.OUTER)
            .forEach(drivers::add);
      }
    }
    drivers.add(node);
    return drivers.stream().flatMap(Blame::inputsFirst);
  }

  private static Stream<Node> inputsFirst(Node node) {
    return Stream.concat(node.children.stream().flatMap(Blame::inputsFirst), Stream.of(node));
  }

  /** Returns the factor by which a node's rows are off, in the direction of the whole error. */
  private double rowsError(Node node) {
    double ratio = Math.max(1, node.rows()) / Math.max(1, node.estimate.rows());
    // A bitmap that combines others always reports no rows.
    boolean counted = node.loops() > 0 && !node.plan.type().matches("Bitmap(And|Or)");
    return !counted ? 1 : tooLow ? ratio : 1 / ratio;
  }

  private double ownRowsError(Node node) {
    return rowsError(node)
        / node.children.stream().mapToDouble(this::rowsError).reduce(1, Math::max);
  }

  private static boolean isUnderLimit(Node node) {
    return node.ancestors.stream().anyMatch(it -> it.plan.operation() == Operation.LIMIT);
  }

  private static String describe(Node node) {
    PlanNode plan = node.plan;
    Optional<String> place =
        Stream.concat(Stream.of(node), node.ancestors.stream())
            .map(it -> it.plan.role())
            .filter(role -> role == PlanNode.Role.SUB_PLAN || role == PlanNode.Role.INIT_PLAN)
            .findFirst()
            .map(role -> role == PlanNode.Role.SUB_PLAN ? " in a SubPlan" : " in an InitPlan");
    return plan.type().replaceFirst("Index Only|Bitmap (Heap|Index)", "Index")
        + (plan.join() == PlanNode.Join.INNER
            ? ""
            : " (" + plan.join().name().toLowerCase(Locale.ROOT) + ")")
        + (plan.target().relation().isEmpty() && !plan.computed().filter().isEmpty()
            ? " with a filter"
            : "")
        + place.orElse(isUnderLimit(node) ? " under a Limit" : "");
  }

  private Node most(ToDoubleFunction<Node> measure) {
    return Collections.max(nodes, Comparator.comparingDouble(measure));
  }

  private Node add(PlanNode plan, List<Estimate.Node> estimates, List<Node> ancestors) {
    Node node = new Node(plan, estimates.get(nodes.size()), ancestors, new ArrayList<>());
    nodes.add(node);
    List<Node> path = Stream.concat(ancestors.stream(), Stream.of(node)).toList();
    plan.children().forEach(child -> node.children.add(add(child, estimates, path)));
    return node;
  }
}
