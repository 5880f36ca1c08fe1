package dev.plancast.internal.predicate;

import dev.plancast.internal.predicate.Predicate.And;
import dev.plancast.internal.predicate.Predicate.Not;
import dev.plancast.internal.predicate.Predicate.Or;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads conditions and keys as a plan prints them: keywords in upper case, and each operation in
 * parentheses of its own. A part that isn't understood becomes {@link Predicate.Opaque} or {@link
 * Expression.Unknown} and leaves the rest whole, so no text makes it throw. Thread-safe.
 */
public final class PredicateParser {

  private static final List<String> SORT_ORDER = List.of("NULLS", "DESC", "USING", "COLLATE");

  private PredicateParser() {}

  /** Reads a condition. Blank text is {@link And#TRUE}. */
  public static Predicate parse(String condition) {
    TokenRange phrase = Tokenizer.of(condition);
    return phrase.size() == 0 || phrase.text().equals("true") ? And.TRUE : predicate(phrase);
  }

  /** Reads keys with commas between them, and drops their sort order. */
  public static List<Expression> parseKeys(String keys) {
    List<Expression> expressions = new ArrayList<>();
    for (TokenRange key : Tokenizer.of(keys).split(",")) {
      for (String word : SORT_ORDER) {
        int index = key.find(word);
        key = index > 0 ? key.before(index) : key;
      }
      // The text format prints the empty grouping set as "()".
      if (key.unwrapped().size() > 0) {
        expressions.add(ExpressionReader.read(key));
      }
    }
    return expressions;
  }

  static Predicate predicate(TokenRange wrapped) {
    TokenRange phrase = wrapped.unwrapped();
    List<Predicate> terms = new ArrayList<>();
    if (phrase.find("OR") >= 0) {
      for (TokenRange part : phrase.split("OR")) {
        Predicate term = predicate(part);
        terms.addAll(term instanceof Or or ? or.terms() : List.of(term));
      }
      return new Or(List.copyOf(terms));
    }
    if (phrase.find("AND") >= 0) {
      for (TokenRange part : phrase.split("AND")) {
        terms.addAll(predicate(part).conjuncts());
      }
      return new And(List.copyOf(terms));
    }
    if (phrase.has(0, "NOT") && !phrase.has(1, "NOT")) {
      return new Not(predicate(phrase.after(0)));
    }
    return TermReader.read(phrase).orElseGet(() -> new Predicate.Opaque(phrase.text()));
  }
}
