package dev.plancast.internal.predicate;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.predicate.Predicate.NullTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a condition that has no AND, OR or NOT at its top. */
final class Terms {

  private static final Constant TRUE = new Constant("true", "");
  private static final Constant FALSE = new Constant("false", "");
  private static final Set<String> BYTEWISE_COLLATIONS = Set.of("C", "POSIX", "default");
  private static final Set<Operator> UNORDERED =
      Set.of(Operator.EQUAL, Operator.NOT_EQUAL, Operator.LIKE, Operator.NOT_LIKE);
  private static final Map<String, Operator> OPERATORS =
      Arrays.stream(Operator.values()).collect(Collectors.toMap(Operator::symbol, each -> each));
  private static final Map<Operator, Operator> TURNED_ROUND =
      Map.of(
          Operator.EQUAL, Operator.EQUAL,
          Operator.NOT_EQUAL, Operator.NOT_EQUAL,
          Operator.LESS, Operator.GREATER,
          Operator.LESS_OR_EQUAL, Operator.GREATER_OR_EQUAL,
          Operator.GREATER, Operator.LESS,
          Operator.GREATER_OR_EQUAL, Operator.LESS_OR_EQUAL);

  private Terms() {}

  static Optional<Predicate> read(Phrase phrase) {
    int is = phrase.find("IS");
    if (is > 0) {
      return test(Expressions.read(phrase.before(is)), phrase.after(is));
    }
    for (int i = 1; i < phrase.size() - 1; i++) {
      Operator operator =
          phrase.has(i, Token.Kind.OPERATOR) ? OPERATORS.get(phrase.get(i).value()) : null;
      if (operator != null) {
        return comparison(operand(phrase.before(i), operator), operator, phrase.after(i));
      }
    }
    Expression value = Expressions.read(phrase);
    return value instanceof Column || value instanceof Constant
        ? Optional.of(new Comparison(value, Operator.EQUAL, TRUE))
        : Optional.empty();
  }

  private static Optional<Predicate> test(Expression operand, Phrase test) {
    if (test.has(0, "DISTINCT", "FROM")) {
      return Expressions.read(test.after(1)) instanceof Constant other && other.text() != null
          ? Optional.of(orNull(new Comparison(operand, Operator.NOT_EQUAL, other)))
          : Optional.empty();
    }
    // The planner folds a NOT into these, so it never shows that IS TRUE can't be NULL.
    return Optional.ofNullable(
        switch (test.text()) {
          case "NULL", "UNKNOWN" -> new NullTest(operand, false);
          case "NOT NULL", "NOT UNKNOWN" -> new NullTest(operand, true);
          case "TRUE" -> new Comparison(operand, Operator.EQUAL, TRUE);
          case "FALSE" -> new Comparison(operand, Operator.EQUAL, FALSE);
          case "NOT TRUE" -> orNull(new Comparison(operand, Operator.EQUAL, FALSE));
          case "NOT FALSE" -> orNull(new Comparison(operand, Operator.EQUAL, TRUE));
          default -> null;
        });
  }

  private static Predicate orNull(Comparison comparison) {
    return new Predicate.Or(List.of(comparison, new NullTest(comparison.left(), false)));
  }

  private static Optional<Predicate> comparison(Expression left, Operator operator, Phrase rest) {
    if (rest.has(0, "ANY") || rest.has(0, "ALL")) {
      return ArrayValues.of(operand(rest.after(0), operator))
          .map(values -> new Predicate.Quantified(left, operator, rest.has(0, "ALL"), values));
    }
    Expression right = operand(rest, operator);
    Operator turned = TURNED_ROUND.get(operator);
    return Optional.of(
        turned != null && left instanceof Constant && !(right instanceof Constant)
            ? new Comparison(right, turned, left)
            : new Comparison(left, operator, right));
  }

  /** Reads one side, without a collation that can't change the answer. */
  private static Expression operand(Phrase phrase, Operator operator) {
    Expression value = Expressions.read(phrase);
    return value instanceof Call call
            && call.name().equals(Expressions.COLLATE)
            && UNORDERED.contains(operator)
            && call.arguments().size() == 2
            && call.arguments().get(1) instanceof Constant collation
            && BYTEWISE_COLLATIONS.contains(String.valueOf(collation.text()))
        ? call.arguments().get(0)
        : value;
  }
}
