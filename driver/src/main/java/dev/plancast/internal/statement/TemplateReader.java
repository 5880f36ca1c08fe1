package dev.plancast.internal.statement;

import dev.plancast.internal.statement.Template.Slot;
import dev.plancast.internal.statement.Template.Use;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * Finds a statement's {@link Template}. It follows only the clauses and the words around each
 * value. Whatever it doesn't recognize is {@link Use#OTHER}, which is always safe.
 */
final class TemplateReader {
  private enum Clause {
    OUTPUT,
    FROM,
    JOIN_CONDITION,
    CONDITION,
    OTHER
  }

  private final Tokens tokens;
  private final boolean hasSubquery;
  private final boolean choosesOutput;
  private final Deque<Clause> outerClauses = new ArrayDeque<>();
  private final Set<String> tables = new LinkedHashSet<>();
  private final List<Slot> slots = new ArrayList<>();

  private Clause clause = Clause.OTHER;
  private int parameters;
  private int literals;
  private int setOperations;

  /** The comparison that the latest values are part of. */
  private Comparison comparison = Comparison.NONE;

  private TemplateReader(Tokens tokens) {
    this.tokens = tokens;
    this.hasSubquery = tokens.from(1).contains("select");
    this.choosesOutput = (hasSubquery || tokens.is(0, "select")) && tokens.contains("case");
  }

  static Template read(Tokens query, String shapeKey) {
    TemplateReader reader = new TemplateReader(query);
    for (int i = 0; i < query.size(); i++) {
      reader.take(i);
    }
    // One branch may have a constant where another has a column, and an OR then hides what it
    // decides.
    boolean branches = query.is(0, "merge") || (reader.setOperations > 0 && query.contains("or"));
    return new Template(
        shapeKey,
        List.copyOf(reader.slots),
        List.copyOf(reader.tables),
        reader.setOperations,
        branches,
        assigned(query));
  }

  private static Set<String> assigned(Tokens query) {
    Set<String> columns = new HashSet<>();
    int end = query.is(0, "update") ? query.find("where", "returning") : 0;
    for (int at = query.find("set"), depth = 0; at < end; at++) {
      depth += query.nesting(at);
      if (depth == 0 && query.isAny(at, "set", ",")) {
        if (!query.isName(at + 1)) {
          return Set.of();
        }
        columns.add(query.name(at + 1));
      }
    }
    return Set.copyOf(columns);
  }

  private void take(int at) {
    if (isValue(at)) {
      addSlot(at);
    } else if (tokens.nesting(at) > 0) {
      outerClauses.push(clause);
    } else if (tokens.nesting(at) < 0) {
      clause = outerClauses.isEmpty() ? Clause.OTHER : outerClauses.pop();
    } else if (tokens.is(at, ",") && (clause == Clause.FROM || clause == Clause.JOIN_CONDITION)) {
      addTable(at + 1);
    } else if (tokens.type(at) == Token.WORD && !tokens.isAny(at - 1, ".", "distinct")) {
      followKeyword(at);
    }
    boolean inCondition = clause == Clause.CONDITION || clause == Clause.JOIN_CONDITION;
    if (inCondition
        && at >= comparison.end
        && tokens.isAny(at, "where", "on", "having", "and", "or", "not", "(")) {
      comparison = comparisonAt(at + 1);
    }
  }

  private void followKeyword(int at) {
    switch (tokens.lowerCase(at)) {
      case "select", "values", "set", "returning" ->
          clause = outerClauses.isEmpty() ? Clause.OUTPUT : Clause.OTHER;
      case "from", "join", "using" -> {
        clause = Clause.FROM;
        addTable(at + 1);
      }
      case "update" -> {
        if (!tokens.isAny(at - 1, "for", "key", "do")) {
          addTable(at + 1);
        }
      }
      case "on" -> clause = tokens.is(at + 1, "conflict") ? Clause.OTHER : Clause.JOIN_CONDITION;
      case "union", "intersect", "except" -> setOperations++;
      case "unnest" -> comparison = at < comparison.end ? comparison : unnestedAt(at + 1);
      case "where", "having" -> clause = Clause.CONDITION;
      case "order", "group", "window", "limit", "offset", "fetch", "for" -> clause = Clause.OTHER;
      default -> {}
    }
  }

  private void addTable(int from) {
    int start = from;
    while (tokens.isAny(start, "(", "only", "lateral")) {
      start++;
    }
    int end = endOfName(start);
    // The server takes a name with a database in it for an error.
    if (end > start && end - start <= 3 && !tokens.is(start, "select")) {
      tables.add(tokens.slice(start, end).maskedText());
    }
  }

  private void addSlot(int at) {
    boolean bound = tokens.type(at) == Token.PLACEHOLDER;
    boolean unusual = tokens.type(at) == Token.NUMBER && tokens.numberType(at) == NumberType.OTHER;
    boolean compared = at < comparison.end;
    Use use = compared ? comparison.use : isOutput(at) ? Use.OUTPUT : Use.OTHER;
    boolean understood = !unusual && (bound || use != Use.ARRAY);

    slots.add(
        new Slot(
            understood ? use : Use.OTHER,
            compared ? comparison.column : "",
            bound ? parameters++ : -1,
            bound ? -1 : literals++));
  }

  /** Within an expression, a value can decide whether a subquery runs or an index gives order. */
  private boolean isOutput(int at) {
    if (clause != Clause.OUTPUT || choosesOutput) {
      return false;
    }
    int end = endOfValue(at);
    return !hasSubquery
        || (tokens.isAny(at - 1, "select", "(", ",", "=")
            && (end == tokens.size() || tokens.isAny(end, ")", ",", "from", "where")));
  }

  /** Reads a term that compares a column with values and nothing else, if one starts here. */
  private Comparison comparisonAt(int start) {
    if (tokens.is(start, "(")) {
      return rowComparisonAt(start);
    }
    boolean folded = isCaseFolding(start);
    int name = folded ? start + 2 : start;
    int at = endOfName(name);
    if (at == name || (folded && !tokens.is(at, ")"))) {
      return Comparison.NONE;
    }
    String column = tokens.name(at - 1);
    at += folded ? 1 : 0;
    boolean negated = tokens.is(at, "not");
    Comparison found = operandsAt(negated ? at + 1 : at, column);
    if (!endsTerm(found.end)) {
      return Comparison.NONE;
    }
    return negated && found.use == Use.EQUALITY
        ? new Comparison(Use.COMPARISON, column, found.end)
        : found;
  }

  /** Reads {@code (a, b) < (?, ?)}, with which a page starts after the last row of another. */
  private Comparison rowComparisonAt(int start) {
    int names = endOfList(start, this::endOfName);
    int operator = tokens.isAny(names, "<", ">") ? names + (tokens.is(names + 1, "=") ? 2 : 1) : -1;
    int end = endOfList(operator, this::endOfOperand);
    return endsTerm(end)
        ? new Comparison(Use.COMPARISON, tokens.name(endOfName(start + 1) - 1), end)
        : Comparison.NONE;
  }

  /** Reads the arguments of unnest: bound arrays, or else one array that lists its values. */
  private Comparison unnestedAt(int start) {
    int arrays = endOfList(start, this::endOfValue);
    if (arrays > 0 || !tokens.is(start + 1, "array") || !tokens.is(start + 2, "[")) {
      return new Comparison(Use.ARRAY, "", arrays);
    }
    int at = start + 2;
    do {
      at = endOfValue(at + 1);
    } while (tokens.is(at, ","));
    return new Comparison(Use.COMPARISON, "", past(at, "]"));
  }

  /** Returns the index after a list in parentheses, or -1 if there is none. */
  private int endOfList(int start, IntUnaryOperator endOfItem) {
    if (!tokens.is(start, "(")) {
      return -1;
    }
    int at = start;
    do {
      at = endOfItem.applyAsInt(at + 1);
    } while (tokens.is(at, ","));
    return past(at, ")");
  }

  /**
   * Returns the index after values and readings of the clock with arithmetic between them, or -1.
   */
  private int endOfOperand(int start) {
    int at = start - 1;
    int depth = 0;
    do {
      for (at++; tokens.isAny(at, "(", "-", "interval"); at++) {
        depth += tokens.nesting(at);
      }
      at =
          tokens.is(at, "now")
              ? past(past(at + 1, "("), ")")
              : tokens.isAny(at, "current_date", "current_timestamp") ? at + 1 : endOfValue(at);
      for (; depth > 0 && tokens.is(at, ")"); at++) {
        depth--;
      }
    } while (tokens.isAny(at, "+", "-", "*", "/", "%"));
    return depth == 0 ? at : -1;
  }

  private Comparison operandsAt(int operator, String column) {
    if (tokens.is(operator, "in") && tokens.is(operator + 1, "(")) {
      return new Comparison(Use.EQUALITY, column, endOfList(operator + 1, this::endOfValue));
    } else if (tokens.is(operator, "between")) {
      int second = past(endOfOperand(operator + 1), "and");
      return new Comparison(Use.COMPARISON, column, endOfOperand(second));
    } else if (tokens.isAny(operator, "like", "ilike")) {
      int end = endOfValue(operator + 1);
      return new Comparison(
          Use.PATTERN, column, tokens.is(end, "escape") ? endOfValue(end + 1) : end);
    }
    int at = operator;
    while (at < operator + 2 && tokens.isAny(at, "=", "<", ">", "!")) {
      at++;
    }
    boolean equality = at == operator + 1 && tokens.is(operator, "=");
    if (at == operator) {
      return Comparison.NONE;
    } else if (equality && tokens.is(at, "any")) {
      return new Comparison(Use.ARRAY, column, past(endOfValue(past(at + 1, "(")), ")"));
    } else if (isCaseFolding(at)) {
      return new Comparison(Use.COMPARISON, column, past(endOfValue(at + 2), ")"));
    }
    // A computed value may be any, so a bound can't rest on its not being a heavy one.
    int end = endOfOperand(at);
    return new Comparison(
        equality && end == endOfValue(at) ? Use.EQUALITY : Use.COMPARISON, column, end);
  }

  private boolean endsTerm(int at) {
    return at == tokens.size()
        || tokens.isAny(at, ")", "and", "or", "where", "group", "having", "order", "returning")
        || tokens.isAny(at, "limit", "offset", "fetch", "for", "union", "intersect", "except")
        || tokens.isAny(at, "join", "inner", "left", "right", "full", "cross");
  }

  private boolean isCaseFolding(int at) {
    return tokens.isAny(at, "lower", "upper") && tokens.is(at + 1, "(");
  }

  private boolean isValue(int at) {
    Token type = tokens.type(at);
    return type == Token.PLACEHOLDER || type == Token.STRING || type == Token.NUMBER;
  }

  /** Returns the index after a value and its cast, or -1 if there is no value. */
  private int endOfValue(int at) {
    if (tokens.is(at, "cast") && tokens.is(at + 1, "(") && isValue(at + 2)) {
      return past(endOfType(past(at + 3, "as")), ")");
    } else if (!isValue(at)) {
      return -1;
    }
    return tokens.is(at + 1, ":") && tokens.is(at + 2, ":") ? endOfType(at + 3) : at + 1;
  }

  private int endOfType(int at) {
    int end = endOfName(at);
    return end == at ? -1 : tokens.is(end, "[") ? past(end + 1, "]") : end;
  }

  /** Returns the index after a name with its qualifiers, or the same index if there is none. */
  private int endOfName(int start) {
    int end = start;
    for (int at = start; tokens.isName(at) && (at == start || tokens.is(at - 1, ".")); at += 2) {
      end = at + 1;
    }
    return end;
  }

  private int past(int at, String expected) {
    return tokens.is(at, expected) ? at + 1 : -1;
  }

  /** A column's comparison with values, which ends before the token at {@code end}. */
  private record Comparison(Use use, String column, int end) {
    static final Comparison NONE = new Comparison(Use.OTHER, "", -1);
  }
}
