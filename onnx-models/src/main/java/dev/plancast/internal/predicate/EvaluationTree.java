package dev.plancast.internal.predicate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The steps in which PostgreSQL evaluates printed SQL. A {@link Predicate} says what a condition
 * means and gives up on what it doesn't know, while an outline finds every call, column and
 * sub-plan in any text. Immutable.
 *
 * @param name a call's function, operator or {@code ::type}, a column's name, or the name by which
 *     a sub-plan is referred to
 * @param alias a column's table, where the plan prints it
 * @param text the step as it was printed
 */
public record EvaluationTree(
    Kind kind, String name, String alias, String text, List<EvaluationTree> operands) {

  /** What a step is. */
  public enum Kind {
    COLUMN,
    /** A sub-plan's result: {@code $0}, {@code SubPlan 1}, or {@code hashed SubPlan 1}. */
    SUB_PLAN,
    CALL,
    AND,
    OR,
    /** Its operands are the subject, then each WHEN with its THEN, then the ELSE. */
    CASE,
    /** A list, a constant or other syntax, whose operands are all evaluated. */
    OTHER
  }

  /** The name of the column that stands for all of a row, as in {@code to_jsonb(t.*)}. */
  public static final String WHOLE_ROW = "*";

  private static final EvaluationTree EMPTY = new EvaluationTree(Kind.OTHER, "", "", "", List.of());

  /** Outlines an expression, or several with commas between them. No text makes it throw. */
  public static EvaluationTree of(String printed) {
    return printed.isEmpty() ? EMPTY : read(Tokenizer.of(printed), 0);
  }

  private static EvaluationTree read(TokenRange wrapped, int depth) {
    TokenRange phrase = wrapped.unwrapped();
    if (phrase.size() == 0 || depth > Tokenizer.MAX_DEPTH) {
      return step(Kind.OTHER, "", phrase, List.of(), depth);
    }
    if (phrase.find(",") >= 0) {
      return step(Kind.OTHER, "", phrase, phrase.split(","), depth);
    }
    for (Kind junction : List.of(Kind.OR, Kind.AND)) {
      if (phrase.find(junction.name()) > 0) {
        return step(junction, "", phrase, phrase.split(junction.name()), depth);
      }
    }
    if (phrase.has(0, "NOT")) {
      return step(Kind.CALL, "not", phrase, List.of(phrase.after(0)), depth);
    }
    int test = phrase.find("IS");
    if (test > 0) {
      String name = phrase.has(test, "IS", "NOT") ? "is not" : "is";
      return step(Kind.CALL, name, phrase, List.of(phrase.before(test)), depth);
    }
    if (phrase.size() == 3 && phrase.has(1, ".") && phrase.get(2).value().equals(WHOLE_ROW)) {
      return new EvaluationTree(
          Kind.COLUMN, WHOLE_ROW, phrase.get(0).value(), phrase.text(), List.of());
    }
    int operator = phrase.find(PrintedToken.Kind.OPERATOR);
    if (operator >= 0) {
      List<TokenRange> sides = List.of(phrase.before(operator), phrase.after(operator));
      return step(Kind.CALL, phrase.get(operator).value(), phrase, sides, depth);
    }
    int cast = phrase.find("::");
    if (cast > 0) {
      String name = "::" + phrase.after(cast).text();
      return step(Kind.CALL, name, phrase, List.of(phrase.before(cast)), depth);
    }
    return primary(phrase, depth);
  }

  private static EvaluationTree primary(TokenRange phrase, int depth) {
    String text = phrase.text();
    int last = phrase.size() - 1;
    if (last == 0 && phrase.has(0, PrintedToken.Kind.CASE)) {
      return step(Kind.CASE, "", phrase, phrase.inside(0).split("WHEN", "THEN", "ELSE"), depth);
    }
    if (text.startsWith("$") || phrase.has(last - 1, "SubPlan") || phrase.has(0, "InitPlan")) {
      return step(Kind.SUB_PLAN, text, phrase, List.of(), depth);
    }
    int group = phrase.find(PrintedToken.Kind.PARENTHESES);
    if (group == 0) {
      return read(phrase.inside(0), depth + 1);
    }
    if (group > 0) {
      String name = phrase.get(group - 1).value().toLowerCase(Locale.ROOT);
      return step(Kind.CALL, name, phrase, phrase.inside(group).split(",", "FROM", "FOR"), depth);
    }
    if (phrase.get(last).isName()) {
      String alias = phrase.has(last - 1, ".") && last > 1 ? phrase.get(last - 2).value() : "";
      return new EvaluationTree(Kind.COLUMN, phrase.get(last).value(), alias, text, List.of());
    }
    List<TokenRange> elements =
        IntStream.rangeClosed(0, last)
            .filter(index -> phrase.has(index, PrintedToken.Kind.BRACKETS))
            .mapToObj(phrase::inside)
            .toList();
    return step(Kind.OTHER, "", phrase, elements, depth);
  }

  private static EvaluationTree step(
      Kind kind, String name, TokenRange whole, List<TokenRange> parts, int depth) {
    List<EvaluationTree> operands = new ArrayList<>(parts.size());
    for (TokenRange part : parts) {
      operands.add(read(part, depth + 1));
    }
    return new EvaluationTree(kind, name, "", whole.text(), List.copyOf(operands));
  }

  /** Returns the terms that must all hold, in the order in which they are tested. */
  public List<EvaluationTree> conjuncts() {
    return kind == Kind.AND ? operands : text.isEmpty() ? List.of() : List.of(this);
  }

  /** Returns every column in the step, from left to right. */
  public List<EvaluationTree> columns() {
    return kind == Kind.COLUMN
        ? List.of(this)
        : operands.stream().flatMap(operand -> operand.columns().stream()).toList();
  }

  /** Returns every reference to a sub-plan in the step. */
  public List<EvaluationTree> subPlans() {
    return kind == Kind.SUB_PLAN
        ? List.of(this)
        : operands.stream().flatMap(operand -> operand.subPlans().stream()).toList();
  }
}
