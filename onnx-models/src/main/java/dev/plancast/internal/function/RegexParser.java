package dev.plancast.internal.function;

import dev.plancast.internal.function.Regex.Side;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads PostgreSQL's regular expressions, and declines back references, lookaround and options
 * other than a leading {@code (?i)}. For one thread.
 */
final class RegexParser {

  private static final int MAX_LENGTH = 2000;
  private static final int MAX_DEPTH = 50;
  private static final int ASCII = 128;

  /** The most characters whose other cases are looked up, over all of a pattern's ranges. */
  private static final int MAX_CASED = 5000;

  private static final Pattern BOUNDS = Pattern.compile("\\{(\\d{1,3})(,(\\d{1,3})?)?}");

  private final String pattern;
  private final Collation collation;
  private final boolean ignoreCase;
  private int at;
  private int cased;

  private RegexParser(String pattern, boolean ignoreCase, Collation collation) {
    this.pattern = pattern;
    this.collation = collation;
    this.ignoreCase = skip("(?i)") || ignoreCase;
  }

  static Regex.Parsed parse(String pattern, boolean ignoreCase, Collation collation) {
    InexactEvaluationException.unless(pattern.length() <= MAX_LENGTH);
    RegexParser parser = new RegexParser(pattern, ignoreCase, collation);
    Regex.Node node = parser.choice(0);
    InexactEvaluationException.unless(parser.at == pattern.length());
    return new Regex.Parsed(node, parser.named("word"));
  }

  private Regex.Node choice(int depth) {
    InexactEvaluationException.unless(depth < MAX_DEPTH);
    List<Regex.Node> options = new ArrayList<>();
    do {
      List<Regex.Node> parts = new ArrayList<>();
      while (at < pattern.length() && "|)".indexOf(pattern.charAt(at)) < 0) {
        parts.add(repeated(atom(depth)));
      }
      options.add(new Regex.Sequence(parts));
    } while (skip("|"));
    return new Regex.Choice(options);
  }

  private Regex.Node repeated(Regex.Node atom) {
    Matcher bounds = BOUNDS.matcher(pattern).region(at, pattern.length());
    Regex.Node repeat;
    if (skip("*")) {
      repeat = new Regex.Repeat(atom, 0, -1);
    } else if (skip("+")) {
      repeat = new Regex.Repeat(atom, 1, -1);
    } else if (skip("?")) {
      repeat = new Regex.Repeat(atom, 0, 1);
    } else if (bounds.lookingAt()) {
      at = bounds.end();
      int least = Integer.parseInt(bounds.group(1));
      String most = bounds.group(2) == null ? bounds.group(1) : bounds.group(3);
      repeat = new Regex.Repeat(atom, least, most == null ? -1 : Integer.parseInt(most));
    } else {
      return atom;
    }
    // Being lazy changes which text matches, but not whether any does.
    skip("?");
    return repeat;
  }

  private Regex.Node atom(int depth) {
    int c = next();
    return switch (c) {
      case '(' -> {
        skip("?:");
        Regex.Node inner = choice(depth + 1);
        InexactEvaluationException.unless(skip(")"));
        yield inner;
      }
      case '[' -> bracket();
      case '.' -> new Regex.Characters(any -> true);
      case '^' -> new Regex.Boundary((before, after) -> before == Side.END, false);
      case '$' -> new Regex.Boundary((before, after) -> after == Side.END, false);
      case '\\' -> escape();
      case '*', '+', '?', '{' -> throw new InexactEvaluationException();
      default -> new Regex.Characters(character(c));
    };
  }

  private Regex.Node escape() {
    int c = next();
    return switch (c) {
      case 'A' -> new Regex.Boundary((before, after) -> before == Side.END, false);
      case 'Z' -> new Regex.Boundary((before, after) -> after == Side.END, false);
      case 'm' ->
          new Regex.Boundary((before, after) -> before != Side.WORD && after == Side.WORD, true);
      case 'M' ->
          new Regex.Boundary((before, after) -> before == Side.WORD && after != Side.WORD, true);
      case 'y' ->
          new Regex.Boundary(
              (before, after) -> (before == Side.WORD) != (after == Side.WORD), true);
      case 'D', 'S', 'W' -> new Regex.Characters(escaped(Character.toLowerCase(c)).negate());
      default -> new Regex.Characters(escaped(c));
    };
  }

  private IntPredicate escaped(int c) {
    return switch (c) {
      case 'd' -> named("digit");
      case 's' -> named("space");
      case 'w' -> named("word");
      case 'n' -> other -> other == '\n';
      case 'r' -> other -> other == '\r';
      case 't' -> other -> other == '\t';
      default -> {
        InexactEvaluationException.unless(!Character.isLetterOrDigit(c));
        yield character(c);
      }
    };
  }

  private Regex.Node bracket() {
    boolean negated = skip("^");
    List<IntPredicate> members = new ArrayList<>();
    do {
      members.add(member());
    } while (!skip("]"));
    IntPredicate set = c -> members.stream().anyMatch(member -> member.test(c));
    return new Regex.Characters(negated ? set.negate() : set, members.size());
  }

  private IntPredicate member() {
    if (skip("[:")) {
      int end = pattern.indexOf(":]", at);
      InexactEvaluationException.unless(end > 0);
      String name = pattern.substring(at, end);
      at = end + 2;
      return named(ignoreCase && (name.equals("upper") || name.equals("lower")) ? "alpha" : name);
    }
    InexactEvaluationException.unless(!skip("[.") && !skip("[="));
    int from = next();
    boolean range = pattern.startsWith("-", at) && !pattern.startsWith("-]", at);
    if (from == '\\') {
      IntPredicate escaped = escaped(next());
      InexactEvaluationException.unless(
          !pattern.startsWith("-", at) || pattern.startsWith("-]", at));
      return escaped;
    }
    int to = range && skip("-") ? next() : from;
    InexactEvaluationException.unless(!range || (to != '\\' && to != '['));
    return range ? range(from, to) : character(from);
  }

  private IntPredicate named(String name) {
    IntPredicate set =
        switch (name) {
          case "alpha" -> Character::isLetter;
          case "digit" -> Character::isDigit;
          case "alnum" -> Character::isLetterOrDigit;
          case "word" -> c -> c == '_' || Character.isLetterOrDigit(c);
          case "upper" -> Character::isUpperCase;
          case "lower" -> Character::isLowerCase;
          case "space" -> c -> c == ' ' || (c >= '\t' && c <= '\r');
          case "xdigit" -> c -> c < ASCII && Character.digit(c, 16) >= 0;
          default -> throw new InexactEvaluationException();
        };
    return c -> {
      if (c >= ASCII && collation.casing() == Collation.Casing.ASCII_ONLY) {
        return false;
      }
      // Locales agree about letters, and that symbols and punctuation are in none of these classes.
      InexactEvaluationException.unless(
          c < ASCII || (collation.casing() != Collation.Casing.UNKNOWN && !isDisputed(c, name)));
      return set.test(c);
    };
  }

  private static boolean isDisputed(int c, String className) {
    return className.equals("space")
        ? Character.isSpaceChar(c) || Character.isISOControl(c)
        : Character.isDigit(c) || Character.isAlphabetic(c) != Character.isLetter(c);
  }

  /**
   * To ignore case, the server puts a letter's lower and upper case in its place in the pattern,
   * and leaves the text as it is. So {@code σ} doesn't find {@code ς}, though {@code ς} finds
   * {@code Σ}.
   */
  private IntPredicate character(int c) {
    int lower = ignoreCase ? lower(c) : c;
    int upper = ignoreCase ? upper(c) : c;
    return other -> other == lower || other == upper;
  }

  private IntPredicate range(int from, int to) {
    Set<Integer> otherCases = new HashSet<>();
    for (int c = from; ignoreCase && c <= to; c++) {
      InexactEvaluationException.unless(++cased <= MAX_CASED);
      otherCases.add(lower(c));
      otherCases.add(upper(c));
    }
    return c -> (c >= from && c <= to) || otherCases.contains(c);
  }

  private int lower(int c) {
    return collation.lower(Character.toString(c)).codePointAt(0);
  }

  private int upper(int c) {
    return collation.upper(Character.toString(c)).codePointAt(0);
  }

  private int next() {
    InexactEvaluationException.unless(at < pattern.length());
    int c = pattern.codePointAt(at);
    at += Character.charCount(c);
    return c;
  }

  private boolean skip(String expected) {
    boolean found = pattern.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }
}
