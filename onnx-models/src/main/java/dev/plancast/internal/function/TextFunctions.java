package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Functions whose first argument is text, and whose others are mostly constants. */
final class TextFunctions {

  private TextFunctions() {}

  static Operand apply(String name, List<Operand> arguments) {
    Operand text = arguments.get(0);
    if (arguments.size() == 1) {
      return unary(name, text);
    }
    Operand second = arguments.get(1);
    // The extension has its own forms of most functions, which ignore case.
    InexactEvaluationException.unless(text.type() != SqlType.CITEXT || name.contains("~"));
    return switch (name + "/" + arguments.size()) {
      case "~/2", "~*/2", "!~/2", "!~*/2" -> matches(name, text, second);
      // These bound a prefix search in an index with text_pattern_ops, and compare bytes.
      case "~>=~/2", "~<~/2" -> {
        String bound = (String) second.constant(SqlType.TEXT);
        boolean below = name.equals("~<~");
        yield text.test(s -> (Texts.compare(s, bound) < 0) == below);
      }
      case "^@/2", "starts_with/2" -> {
        String prefix = (String) second.constant(SqlType.TEXT);
        yield text.test(s -> s.startsWith(prefix));
      }
      case "split_part/3" ->
          splitPart(text, (String) second.constant(SqlType.TEXT), whole(arguments.get(2)));
      case "replace/3" -> {
        String from = (String) second.constant(SqlType.TEXT);
        String to = (String) arguments.get(2).constant(SqlType.TEXT);
        yield text(text, s -> from.isEmpty() ? s : s.replace(from, to));
      }
      case "||/2" -> {
        InexactEvaluationException.unless(second.type() == SqlType.TEXT);
        yield text.zip(second, SqlType.TEXT, (a, b) -> a + (String) b);
      }
      case "substring/2", "substr/2" -> slice(text, whole(second) - 1, Integer.MAX_VALUE);
      case "substring/3", "substr/3" -> slice(text, whole(second) - 1, whole(arguments.get(2)));
      case "left/2" -> {
        long n = whole(second);
        yield text(text, s -> Texts.slice(s, 0, n >= 0 ? n : Texts.length(s) + n));
      }
      case "right/2" -> {
        long n = whole(second);
        yield text(text, s -> Texts.slice(s, n >= 0 ? Texts.length(s) - n : -n, s.length()));
      }
      case "strpos/2" -> {
        String piece = (String) second.constant(SqlType.TEXT);
        yield integer(text, s -> s.contains(piece) ? s.codePointCount(0, s.indexOf(piece)) + 1 : 0);
      }
      default -> throw new InexactEvaluationException();
    };
  }

  private static Operand matches(String operator, Operand text, Operand pattern) {
    // A pattern would see the padding of a char(n).
    InexactEvaluationException.unless(
        text.type() != SqlType.CHAR && pattern.type().kind == Table.Kind.TEXT);
    boolean ignoreCase = operator.endsWith("*") || text.type() == SqlType.CITEXT;
    Regex regex =
        new Regex(
            RegexParser.parse(
                (String) pattern.constant(pattern.type()),
                ignoreCase,
                Operand.collation(text.columns())));
    boolean wanted = !operator.startsWith("!");
    return text.test(s -> regex.isFoundIn(s) == wanted);
  }

  private static Operand splitPart(Operand text, String separator, long place) {
    InexactEvaluationException.unless(!separator.isEmpty() && place > 0);
    Pattern splitter = Pattern.compile(separator, Pattern.LITERAL);
    return text(text, s -> splitter.splitAsStream(s).skip(place - 1).findFirst().orElse(""));
  }

  private static Operand unary(String name, Operand text) {
    return switch (name) {
      case "lower" -> text(text, Operand.collation(text.columns())::lower);
      case "upper" -> text(text, Operand.collation(text.columns())::upper);
      case "btrim" -> text(text, s -> Texts.trim(s, " ", true, true));
      case "ltrim" -> text(text, s -> Texts.trim(s, " ", true, false));
      case "rtrim" -> text(text, s -> Texts.trim(s, " ", false, true));
      case "length", "char_length", "character_length" -> integer(text, Texts::length);
      default -> throw new InexactEvaluationException();
    };
  }

  private static Operand slice(Operand text, long from, long length) {
    InexactEvaluationException.unless(length >= 0);
    return text(text, s -> Texts.slice(s, from, from + length));
  }

  private static long whole(Operand constant) {
    return (Long) constant.constant(SqlType.INTEGER);
  }

  private static Operand text(Operand text, Function<String, String> function) {
    return text.map(SqlType.TEXT, value -> function.apply((String) value));
  }

  private static Operand integer(Operand text, Function<String, Integer> function) {
    return text.map(SqlType.INTEGER, value -> (long) function.apply((String) value));
  }
}
