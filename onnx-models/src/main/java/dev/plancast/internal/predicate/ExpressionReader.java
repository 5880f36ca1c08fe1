package dev.plancast.internal.predicate;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Cast;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Expression.Unknown;
import dev.plancast.internal.predicate.PrintedToken.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a value. */
final class ExpressionReader {

  /** The call that stands for {@code value COLLATE name}. */
  static final String COLLATE = "collate";

  /** The call that stands for {@code ARRAY[...]}. */
  static final String ARRAY = "array";

  private static final Set<String> CLOCKS =
      Set.of("CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP", "LOCALTIME", "LOCALTIMESTAMP");

  private static final Map<String, String> TRIMS =
      Map.of("BOTH", "btrim", "LEADING", "ltrim", "TRAILING", "rtrim");

  private ExpressionReader() {}

  static Expression read(TokenRange wrapped) {
    TokenRange phrase = wrapped.unwrapped();
    int operator = phrase.find(Kind.OPERATOR);
    if (operator >= 0) {
      return operation(phrase, operator);
    }
    int at = phrase.find("AT");
    if (at > 0 && phrase.has(at, "AT", "TIME", "ZONE") && phrase.before(at).find("AT") < 0) {
      // PostgreSQL 13 prints this as the function.
      return new Call(
          "timezone", List.of(converted(phrase.after(at + 2)), converted(phrase.before(at))));
    }
    int collate = phrase.find("COLLATE");
    if (collate > 0 && collate < phrase.size() - 1) {
      Constant name = new Constant(phrase.get(phrase.size() - 1).value(), "name");
      return new Call(COLLATE, List.of(converted(phrase.before(collate)), name));
    }
    return converted(phrase);
  }

  private static Expression operation(TokenRange phrase, int index) {
    String symbol = phrase.get(index).value();
    TokenRange right = phrase.after(index);
    // A plan brackets every operation, so two side by side are syntax of another kind.
    if (right.size() == 0 || right.find(Kind.OPERATOR) >= 0) {
      return new Unknown(phrase.text());
    }
    if (index > 0) {
      return new Call(symbol, List.of(read(phrase.before(index)), read(right)));
    }
    return symbol.equals("-") && right.size() == 1 && right.has(0, Kind.NUMBER)
        ? new Constant("-" + right.text(), "")
        : new Call(symbol, List.of(read(right)));
  }

  private static Expression converted(TokenRange phrase) {
    int cast = phrase.find("::");
    if (cast < 0) {
      return primary(phrase);
    }
    TokenRange type = phrase.after(cast);
    if (cast == 0 || !isType(type)) {
      return new Unknown(phrase.text());
    }
    Expression operand = primary(phrase.before(cast));
    return operand instanceof Constant literal && !phrase.has(0, Kind.PARENTHESES)
        ? new Constant(literal.text(), withoutModifiers(type))
        : new Cast(operand, type.text());
  }

  private static Expression primary(TokenRange phrase) {
    int last = phrase.size() - 1;
    if (last == 0) {
      return single(phrase);
    }
    if (last == 1 && phrase.has(0, "ARRAY") && phrase.has(1, Kind.BRACKETS)) {
      return new Call(ARRAY, readAll(phrase.inside(1).split(",")));
    }
    if (phrase.has(last, Kind.BRACKETS)
        && (last == 1 || isPath(phrase.before(last)))
        && phrase.inside(last).find(":") < 0) {
      return new Call(
          Call.SUBSCRIPT, List.of(primary(phrase.before(last)), read(phrase.inside(last))));
    }
    if (last == 1 && phrase.has(0, Kind.WORD) && phrase.has(1, Kind.PARENTHESES)) {
      return call(phrase.get(0).value(), phrase.inside(1));
    }
    if (last > 0 && phrase.has(last, Kind.PARENTHESES) && isPath(phrase.before(last))) {
      // The schema stays, so that a user's function is never taken for the built-in one.
      return call(phrase.before(last).text().replace("\"", ""), phrase.inside(last));
    }
    return isPath(phrase)
        ? new Column(phrase.get(last - 2).value(), phrase.get(last).value())
        : new Unknown(phrase.text());
  }

  private static Expression single(TokenRange phrase) {
    PrintedToken token = phrase.get(0);
    if (token.kind() == Kind.PARENTHESES) {
      return read(phrase);
    }
    if (token.kind() == Kind.CASE) {
      return choice(phrase.inside(0)).orElseGet(() -> new Unknown(phrase.text()));
    }
    if (token.kind() == Kind.STRING) {
      return new Constant(token.value(), "unknown");
    }
    if (token.kind() == Kind.NUMBER || token.is("true") || token.is("false")) {
      return new Constant(token.value(), "");
    }
    if (token.is("NULL")) {
      return new Constant(null, "");
    }
    if (token.isName()) {
      return new Column("", token.value());
    }
    return CLOCKS.contains(token.value())
        ? new Call(token.value().toLowerCase(Locale.ROOT), List.of())
        : new Unknown(phrase.text());
  }

  /** Reads what stands between CASE and END, where a plan always prints the ELSE. */
  private static Optional<Expression> choice(TokenRange body) {
    int otherwise = body.find("ELSE");
    List<TokenRange> branches = otherwise < 0 ? List.of() : body.before(otherwise).split("WHEN");
    if (branches.size() < 2) {
      return Optional.empty();
    }
    Expression subject = branches.get(0).size() == 0 ? null : read(branches.get(0));
    List<Expression> arguments = new ArrayList<>();
    for (TokenRange branch : branches.subList(1, branches.size())) {
      int then = branch.find("THEN");
      if (then <= 0) {
        return Optional.empty();
      }
      TokenRange when = branch.before(then);
      arguments.add(
          new Expression.Condition(
              subject == null
                  ? PredicateParser.predicate(when)
                  : new Predicate.Comparison(subject, Operator.EQUAL, read(when))));
      arguments.add(read(branch.after(then)));
    }
    arguments.add(read(body.after(otherwise)));
    Expression choice = new Call(Call.CASE, List.copyOf(arguments));
    // Readers look for a sub-plan's name in the text of what is unknown.
    return Trees.nodes(choice).stream().anyMatch(Unknown.class::isInstance)
        ? Optional.empty()
        : Optional.of(choice);
  }

  private static Expression call(String name, TokenRange arguments) {
    if (name.equals("TRIM") && arguments.has(1, "FROM")) {
      String function = TRIMS.getOrDefault(arguments.get(0).value(), "trim");
      return new Call(function, List.of(read(arguments.after(1))));
    }
    List<Expression> values;
    if (name.equals("EXTRACT") && arguments.has(1, "FROM")) {
      String field = arguments.get(0).value().toLowerCase(Locale.ROOT);
      values = List.of(new Constant(field, "text"), read(arguments.after(1)));
    } else if (arguments.size() == 1 && arguments.has(0, Kind.OPERATOR)) {
      values = List.of();
    } else {
      values =
          readAll(name.equals("SUBSTRING") ? arguments.split("FROM", "FOR") : arguments.split(","));
    }
    return new Call(name.toLowerCase(Locale.ROOT), values);
  }

  private static List<Expression> readAll(List<TokenRange> phrases) {
    List<Expression> values = new ArrayList<>(phrases.size());
    for (TokenRange phrase : phrases) {
      values.add(read(phrase.has(0, "VARIADIC") ? phrase.after(0) : phrase));
    }
    return List.copyOf(values);
  }

  /** Tells whether a phrase is names with dots between them. */
  private static boolean isPath(TokenRange phrase) {
    for (int i = 0; i < phrase.size(); i++) {
      if (i % 2 == 0 ? !phrase.get(i).isName() : !phrase.has(i, ".")) {
        return false;
      }
    }
    return phrase.size() % 2 == 1;
  }

  private static boolean isType(TokenRange phrase) {
    for (PrintedToken token : phrase.tokens()) {
      boolean group = token.kind() == Kind.PARENTHESES || token.kind() == Kind.BRACKETS;
      if (!token.isName() && !token.is(".") && !group) {
        return false;
      }
    }
    return phrase.size() > 0;
  }

  private static String withoutModifiers(TokenRange type) {
    int modifiers = type.find(Kind.PARENTHESES);
    if (modifiers < 0) {
      return type.text();
    }
    String rest = type.after(modifiers).text();
    return type.before(modifiers).text() + (type.has(modifiers + 1, Kind.WORD) ? " " : "") + rest;
  }
}
