package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.EvaluationTree;
import dev.plancast.internal.predicate.Expression;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Follows one node's filter and select list in the order of their evaluation. That gives the time
 * of the costly steps, and how often each sub-plan is reached. For one thread.
 */
public final class NodeExpressions {

  /** The planner's own guesses at the share of rows that a condition keeps. */
  private static final double EQUAL_SHARE = PlannerCosts.EQUAL_SHARE;

  private static final double RANGE_SHARE = 1.0 / 3;
  private static final double UNKNOWN_SHARE = 0.5;

  /** The size of a value whose column the model doesn't know, and of a part of a value. */
  private static final double UNKNOWN_BYTES = 100;

  private static final double PART_BYTES = 20;

  /** The columns of a row whose table the model doesn't know. */
  private static final int UNKNOWN_COLUMNS = 10;

  private static final Set<String> COMPARISONS =
      Set.of("=", "<>", "<", "<=", ">", ">=", "~~", "!~~");

  private static final Set<String> AGGREGATES =
      Set.of(
          "count sum avg min max bool_and bool_or array_agg string_agg json_agg jsonb_agg percentile_cont percentile_disc mode"
              .split(" ", -1));

  private final NodeRows node;
  private final PlanTables tables;
  private final SubPlanUses uses;
  private double inputRows;
  private HiddenCost cost = HiddenCost.NONE;
  private double largest;

  public NodeExpressions(NodeRows node, PlanTables tables, SubPlanUses uses) {
    this.node = node;
    this.tables = tables;
    this.uses = uses;
  }

  public HiddenCost cost() {
    return cost;
  }

  /** Evaluates the one-time filter, and returns the chance that it holds. */
  public double oneTimeFilter(double runs) {
    String text = node.node().computed().oneTimeFilter();
    if (text.isEmpty()) {
      return 1;
    }
    EvaluationTree filter = EvaluationTree.of(text);
    evaluate(filter, runs);
    // An application seldom sends a query that it expects to be switched off.
    return filter.conjuncts().stream().mapToDouble(term -> known(term).orElse(1)).min().orElse(1);
  }

  /**
   * Evaluates the filter on the rows that reach it, and the select list on those that pass.
   *
   * @param read the rows that the node takes in, on which an aggregate's arguments are computed
   */
  public void evaluate(EvaluationTree filter, double read, double tested, double given) {
    inputRows = read;
    List<EvaluationTree> terms = filter.conjuncts();
    for (int i = 0; i < terms.size(); i++) {
      if (matters(terms.get(i))) {
        evaluate(terms.get(i), i == 0 ? tested : reaching(terms, i, tested, given));
      }
    }
    String output = node.node().computed().output();
    if (output.indexOf('(') >= 0 || output.indexOf('$') >= 0) {
      evaluate(tables.outline(output), given);
    }
  }

  /** Evaluates the sub-plans in the index or join condition, and in a function's arguments. */
  public void evaluateAccess(double times) {
    PlanNode.Computed computed = node.node().computed();
    for (String text : List.of(computed.access(), computed.call())) {
      if (text.contains("Plan ") || text.contains("$")) {
        for (EvaluationTree subPlan : tables.outline(text).subPlans()) {
          uses.evaluate(subPlan, times);
          NodeRows keys = node.node().target().index().isEmpty() ? null : uses.initPlan(subPlan);
          add(
              keys == null ? 0 : times * keys.rows() * ExpressionPrices.SOUGHT_ELEMENT_MILLIS,
              () -> "searching an index for many keys");
        }
      }
    }
  }

  /** Adds what the node's sort or group keys cost beyond an ordinary comparison. */
  public void compareKeys(double times) {
    List<Expression> keys = node.node().keys();
    if (!keys.isEmpty() && keys.get(0) instanceof Expression.Column key) {
      EvaluationTree column =
          new EvaluationTree(EvaluationTree.Kind.COLUMN, key.name(), key.alias(), "", List.of());
      if (isCitext(column)) {
        add(
            times * ExpressionPrices.millis(ExpressionPrices.CITEXT, 1, bytes(column)),
            () -> "comparing the citext of " + key.name() + " for many rows");
      }
    }
  }

  private void add(double millis, Supplier<String> cause) {
    if (millis > 0) {
      cost = new HiddenCost(cost.millis() + millis, millis > largest ? cause.get() : cost.cause());
      largest = Math.max(largest, millis);
    }
  }

  /** Returns the rows that pass the terms before one. PostgreSQL tests the costliest last. */
  private double reaching(List<EvaluationTree> terms, int term, double tested, double given) {
    OptionalDouble sampled = tables.share(node, terms.subList(0, term));
    double rest = 1;
    for (EvaluationTree later : terms.subList(term, terms.size())) {
      rest *= guessed(later);
    }
    double reaching = sampled.isPresent() ? tested * sampled.getAsDouble() : given / rest;
    return Math.min(tested, Math.max(given, reaching));
  }

  /** Tells whether a step has a sub-plan or a costly call in it. */
  private boolean matters(EvaluationTree step) {
    for (EvaluationTree operand : step.operands()) {
      if (matters(operand)) {
        return true;
      }
    }
    return step.kind() == EvaluationTree.Kind.SUB_PLAN
        || (step.kind() == EvaluationTree.Kind.CALL && millis(step) > 0);
  }

  private void evaluate(EvaluationTree step, double times) {
    if (step.kind() == EvaluationTree.Kind.COLUMN || isComputedBelow(step)) {
      return;
    }
    switch (step.kind()) {
      case SUB_PLAN -> uses.evaluate(step, times);
      case AND -> untilSettled(step, times, this::chance);
      case OR -> untilSettled(step, times, term -> 1 - chance(term));
      case CASE -> branch(step.operands(), times);
      case CALL -> call(step, times);
      default -> step.operands().forEach(operand -> evaluate(operand, times));
    }
  }

  private void call(EvaluationTree call, double times) {
    if (call.name().equals("coalesce")) {
      untilSettled(call, times, this::chanceOfNull);
      return;
    }
    boolean aggregates = isAggregate() && AGGREGATES.contains(call.name());
    double each = aggregates ? inputRows : times;
    boolean sorts =
        aggregates && (call.text().contains("(DISTINCT ") || call.text().contains(" ORDER BY "));
    add(
        each * (millis(call) + (sorts ? ExpressionPrices.SORTED_VALUE_MILLIS : 0)),
        () -> describe(call));
    call.operands().forEach(operand -> evaluate(operand, each));
  }

  /** Evaluates operands from left to right, each with the chance that those before it go on. */
  private void untilSettled(
      EvaluationTree step, double times, ToDoubleFunction<EvaluationTree> goesOn) {
    if (!matters(step)) {
      return;
    }
    double left = times;
    for (EvaluationTree operand : step.operands()) {
      evaluate(operand, left);
      left *= goesOn.applyAsDouble(operand);
    }
  }

  private void branch(List<EvaluationTree> parts, double times) {
    if (parts.stream().noneMatch(this::matters)) {
      return;
    }
    boolean hasSubject = !parts.get(0).text().isEmpty();
    evaluate(parts.get(0), times);
    double left = times;
    for (int when = 1; when + 1 < parts.size(); when += 2) {
      evaluate(parts.get(when), left);
      double taken = left * (hasSubject ? RANGE_SHARE : chance(parts.get(when)));
      evaluate(parts.get(when + 1), taken);
      left -= taken;
    }
    evaluate(parts.get(parts.size() - 1), left);
  }

  /** A verbose plan repeats a child's select list in its parent's. */
  private boolean isComputedBelow(EvaluationTree step) {
    for (NodeRows child : node.children()) {
      Role role = child.node().role();
      if ((role == Role.OUTER || role == Role.INNER)
          && child.node().computed().output().contains(step.text())) {
        return true;
      }
    }
    return false;
  }

  private double chance(EvaluationTree condition) {
    return known(condition).orElseGet(() -> guessed(condition));
  }

  /** Returns the chance that a condition holds, if the plan or the samples show it. */
  private OptionalDouble known(EvaluationTree condition) {
    NodeRows exists = uses.initPlan(condition);
    if (exists != null && exists.node().planned().width() == 0) {
      return OptionalDouble.of(Math.min(1, exists.rows()));
    }
    if (condition.name().equals("not") && condition.operands().size() == 1) {
      return known(condition.operands().get(0)).stream().map(chance -> 1 - chance).findFirst();
    }
    if (condition.text().equals("false")) {
      return OptionalDouble.of(0);
    }
    return tables.share(node, List.of(condition));
  }

  private static double guessed(EvaluationTree condition) {
    return switch (condition.name()) {
      case "=", "is", "~~", "~~*", "~", "~*", "@@", "@>" -> EQUAL_SHARE;
      case "<>", "is not", "!~~", "!~~*" -> 1 - EQUAL_SHARE;
      case "<", "<=", ">", ">=" -> RANGE_SHARE;
      default -> UNKNOWN_SHARE;
    };
  }

  private double chanceOfNull(EvaluationTree value) {
    NodeRows initPlan = uses.initPlan(value);
    return initPlan != null
        ? 1 - Math.min(1, initPlan.rows())
        : chance(EvaluationTree.of("(" + value.text() + ") IS NULL"));
  }

  /** Returns the time of one call, without that of its operands. */
  private double millis(EvaluationTree call) {
    NodeRows array =
        call.name().equals("any") && call.operands().size() == 1
            ? uses.initPlan(call.operands().get(0))
            : null;
    if (array != null) {
      return array.rows() * ExpressionPrices.COMPARED_ELEMENT_MILLIS;
    }
    double bytes = 0;
    double values = 0;
    double millis = 0;
    boolean folds = false;
    for (EvaluationTree operand : call.operands()) {
      double size = bytes(operand);
      bytes += size;
      values += size == 0 ? 0 : values(operand);
      millis +=
          operand.kind() == EvaluationTree.Kind.COLUMN ? ExpressionPrices.reading(call, size) : 0;
      folds |= COMPARISONS.contains(call.name()) && isCitext(operand);
    }
    return bytes == 0
        ? 0
        : millis
            + ExpressionPrices.millis(folds ? ExpressionPrices.CITEXT : call.name(), values, bytes);
  }

  /** Returns how many values an operand holds, which for a whole row are its columns. */
  private double values(EvaluationTree operand) {
    return operand.name().equals(EvaluationTree.WHOLE_ROW)
            && operand.kind() == EvaluationTree.Kind.COLUMN
        ? tables
            .of(operand, node.node())
            .map(table -> table.columns().size())
            .filter(columns -> columns > 0)
            .orElse(UNKNOWN_COLUMNS)
        : operand.name().equals("row") ? operand.operands().size() : 1;
  }

  private boolean isCitext(EvaluationTree value) {
    return value.kind() == EvaluationTree.Kind.COLUMN
        ? tables.of(value, node.node()).stream()
            .flatMap(table -> table.columns().stream())
            .anyMatch(
                column ->
                    column.name().equals(value.name())
                        && column.type().endsWith(ExpressionPrices.CITEXT))
        : value.name().startsWith("::") && value.name().endsWith(ExpressionPrices.CITEXT);
  }

  /** Returns the size of a value, or 0 for a constant, which the planner has computed already. */
  private double bytes(EvaluationTree value) {
    if (value.kind() == EvaluationTree.Kind.COLUMN) {
      return tables
          .of(value, node.node())
          .map(table -> table.storage().widths())
          .map(
              widths ->
                  value.name().equals(EvaluationTree.WHOLE_ROW) && !widths.isEmpty()
                      ? Integer.valueOf(widths.values().stream().mapToInt(width -> width).sum())
                      : widths.get(value.name()))
          .map(Integer::doubleValue)
          .orElse(UNKNOWN_BYTES);
    }
    double bytes = 0;
    for (EvaluationTree operand : value.operands()) {
      bytes = Math.max(bytes, bytes(operand));
    }
    return ExpressionPrices.shortens(value) ? Math.min(bytes, PART_BYTES) : bytes;
  }

  private String describe(EvaluationTree call) {
    EvaluationTree column =
        call.columns().stream().max(Comparator.comparingDouble(this::bytes)).orElse(call);
    String table =
        tables
            .of(column, node.node())
            .map(found -> found.name().name())
            .orElse(node.node().target().relation());
    String name = table.isEmpty() ? column.name() : table + "." + column.name();
    return ExpressionPrices.isLarge(bytes(column))
        ? "reading the large values of " + name + " for many rows"
        : "computing " + CauseWords.call(call.name()) + " on " + name + " for many rows";
  }

  private boolean isAggregate() {
    Operation operation = node.node().operation();
    return operation == Operation.PLAIN_AGGREGATE
        || operation == Operation.SORTED_AGGREGATE
        || operation == Operation.HASHED_AGGREGATE;
  }
}
