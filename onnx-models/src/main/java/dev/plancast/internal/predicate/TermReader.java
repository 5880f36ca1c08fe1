package dev.plancast.internal.predicate;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.predicate.Predicate.NullTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a condition that has no AND, OR or NOT at its top. */
final class TermReader {

  private static final Constant TRUE = new Constant("true", "");
  private static final Constant FALSE = new Constant("false", "");
  private static final Set<String> BYTEWISE_COLLATIONS = Set.of("C", "POSIX", "default");
  private static final Set<Operator> UNORDERED =
      Set.of(Operator.EQUAL, Operator.NOT_EQUAL, Operator.LIKE, Operator.NOT_LIKE);
  private static final Map<String, Operator> OPERATORS =
      Arrays.stream(Operator.values()).collect(Collectors.toMap(Operator::symbol, each -> each));
  private static final Map<Operator, Operator> STRICT =
      Map.of(
          Operator.LESS, Operator.LESS,
          Operator.LESS_OR_EQUAL, Operator.LESS,
          Operator.GREATER, Operator.GREATER,
          Operator.GREATER_OR_EQUAL, Operator.GREATER);

  /** The most columns that an index can have. */
  private static final int MAX_ROW_FIELDS = 32;

  /** The operators and functions with a boolean result that a sample can evaluate. */
  private static final Set<String> TESTS =
      Set.of(
          "@>",
          "<@",
          "&&",
          "?",
          "?|",
          "?&",
          "@@",
          "~",
          "~*",
          "!~",
          "!~*",
          "^@",
          "~>=~",
          "~<~",
          "starts_with",
          "jsonb_contains",
          "jsonb_exists",
          "jsonb_exists_any",
          "jsonb_exists_all",
          "coalesce",
          Call.CASE);

  private TermReader() {}

  static Optional<Predicate> read(TokenRange phrase) {
    int is = phrase.find("IS");
    if (is > 0) {
      return test(ExpressionReader.read(phrase.before(is)), phrase.after(is));
    }
    for (int i = 1; i < phrase.size() - 1; i++) {
      Operator operator =
          phrase.has(i, PrintedToken.Kind.OPERATOR) ? OPERATORS.get(phrase.get(i).value()) : null;
      if (operator != null) {
        return comparison(operand(phrase.before(i), operator), operator, phrase.after(i));
      }
    }
    Expression value = ExpressionReader.read(phrase);
    return value instanceof Column || value instanceof Constant || isTest(value)
        ? Optional.of(new Comparison(value, Operator.EQUAL, TRUE))
        : Optional.empty();
  }

  private static boolean isTest(Expression value) {
    return (value instanceof Expression.Cast
            || (value instanceof Call call && TESTS.contains(call.name())))
        && Trees.nodes(value).stream().noneMatch(Expression.Unknown.class::isInstance);
  }

  private static Optional<Predicate> test(Expression operand, TokenRange test) {
    if (test.has(0, "DISTINCT", "FROM")) {
      return ExpressionReader.read(test.after(1)) instanceof Constant other && other.text() != null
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

  private static Optional<Predicate> comparison(
      Expression left, Operator operator, TokenRange rest) {
    if (rest.has(0, "ANY") || rest.has(0, "ALL")) {
      return quantified(left, operator, rest.has(0, "ALL"), operand(rest.after(0), operator));
    }
    Expression right = operand(rest, operator);
    if (left instanceof Call row
        && right instanceof Call other
        && isRowOrder(row, operator, other)) {
      return Optional.of(rowOrder(row.arguments(), operator, other.arguments()));
    }
    Operator turned = operator.turnedRound().orElse(null);
    return Optional.of(
        turned != null && left instanceof Constant && !(right instanceof Constant)
            ? new Comparison(right, turned, left)
            : new Comparison(left, operator, right));
  }

  private static Optional<Predicate> quantified(
      Expression left, Operator operator, boolean all, Expression array) {
    Optional<List<Expression>> values = ArrayValues.of(array);
    if (values.isPresent()) {
      return Optional.of(new Predicate.Quantified(left, operator, all, values.get()));
    }
    Call member = new Call(Call.EQUALS_ANY, List.of(left, array));
    return operator == (all ? Operator.NOT_EQUAL : Operator.EQUAL) && !(array instanceof Constant)
        ? Optional.of(new Comparison(member, Operator.EQUAL, all ? FALSE : TRUE))
        : Optional.empty();
  }

  private static boolean isRowOrder(Call left, Operator operator, Call right) {
    int size = left.arguments().size();
    return left.name().equals("row")
        && right.name().equals("row")
        && size > 0
        && size <= MAX_ROW_FIELDS
        && size == right.arguments().size()
        && STRICT.containsKey(operator);
  }

  /** Spells out {@code (a, b) < (x, y)}, with which applications page through a table. */
  private static Predicate rowOrder(
      List<Expression> left, Operator operator, List<Expression> right) {
    List<Predicate> choices = new ArrayList<>();
    List<Predicate> equalSoFar = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      List<Predicate> terms = new ArrayList<>(equalSoFar);
      Operator deciding = i == left.size() - 1 ? operator : STRICT.getOrDefault(operator, operator);
      terms.add(new Comparison(left.get(i), deciding, right.get(i)));
      choices.add(i == 0 ? terms.get(0) : new Predicate.And(List.copyOf(terms)));
      equalSoFar.add(new Comparison(left.get(i), Operator.EQUAL, right.get(i)));
    }
    return choices.size() == 1 ? choices.get(0) : new Predicate.Or(List.copyOf(choices));
  }

  /** Reads one side, without a collation that can't change the answer. */
  private static Expression operand(TokenRange phrase, Operator operator) {
    Expression value = ExpressionReader.read(phrase);
    return value instanceof Call call
            && call.name().equals(ExpressionReader.COLLATE)
            && UNORDERED.contains(operator)
            && call.arguments().size() == 2
            && call.arguments().get(1) instanceof Constant collation
            && BYTEWISE_COLLATIONS.contains(String.valueOf(collation.text()))
        ? call.arguments().get(0)
        : value;
  }
}
