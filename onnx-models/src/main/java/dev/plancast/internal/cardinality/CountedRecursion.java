package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out the rows of a recursive query that a counter ends, as in {@code depth + 1 ... WHERE
 * depth < 10}. Only a verbose plan shows the counter's start and its step.
 */
public final class CountedRecursion {

  private static final Set<Operator> STRICT = Set.of(Operator.LESS, Operator.GREATER);
  private static final Set<Operator> INCLUSIVE =
      Set.of(Operator.LESS_OR_EQUAL, Operator.GREATER_OR_EQUAL);

  private CountedRecursion() {}

  /** Counts the rows of all rounds, if there is a counter and a row leads to at most one more. */
  public static @Nullable Count rows(NodeRows first, PlanNode recursiveTerm) {
    if (recursiveTerm.anyMatch(CountedRecursion::fansOut)) {
      return null;
    }
    List<Expression> starts = PredicateParser.parseKeys(first.node().computed().output());
    List<Expression> steps = PredicateParser.parseKeys(recursiveTerm.computed().output());
    for (Predicate term : workTableFilter(recursiveTerm)) {
      for (int i = 0; i < Math.min(starts.size(), steps.size()); i++) {
        OptionalDouble rounds = rounds(starts.get(i), steps.get(i), term);
        if (rounds.isPresent()) {
          return new Count(first.rows() * rounds.getAsDouble(), 1, false);
        }
      }
    }
    return null;
  }

  private static OptionalDouble rounds(Expression start, Expression next, Predicate condition) {
    Expression uncast = next instanceof Expression.Cast cast ? cast.operand() : next;
    if (!(condition instanceof Predicate.Comparison bound)
        || !(STRICT.contains(bound.operator()) || INCLUSIVE.contains(bound.operator()))
        || !(bound.left() instanceof Column counter)
        || !(uncast instanceof Call call)
        || call.arguments().size() != 2
        || !counter.equals(call.arguments().get(0))) {
      return OptionalDouble.empty();
    }
    Expression amount = call.arguments().get(1);
    OptionalDouble length =
        switch (call.name()) {
          case "+" -> Series.length(start, bound.right(), amount);
          case "-" -> Series.length(bound.right(), start, amount);
          default -> OptionalDouble.empty();
        };
    // The last row that passes still makes one more.
    int beyond = STRICT.contains(bound.operator()) ? 0 : 1;
    return length.stream().map(values -> Math.max(1, values + beyond)).findFirst();
  }

  private static boolean fansOut(PlanNode node) {
    return !node.target().relation().isEmpty() && node.planned().rows() > 1;
  }

  private static List<Predicate> workTableFilter(PlanNode node) {
    return node.isWorkTableScan()
        ? node.conditions().filter().conjuncts()
        : node.children().stream().flatMap(child -> workTableFilter(child).stream()).toList();
  }
}
