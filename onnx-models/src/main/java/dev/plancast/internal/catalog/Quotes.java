package dev.plancast.internal.catalog;

import java.util.List;
import java.util.StringJoiner;

/** Puts text into SQL's quotes, and takes names out of them. */
public final class Quotes {

  private Quotes() {}

  /** Writes text as a literal that takes the type of its place. */
  public static String literal(String text) {
    String quoted = asInPlans(text);
    // The E form means the same whatever standard_conforming_strings is.
    return text.contains("\\") ? "E" + quoted.replace("\\", "\\\\") : quoted;
  }

  /** Writes text as a plan prints it, where a backslash is an ordinary character. */
  public static String asInPlans(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** Quotes any identifier. */
  public static String name(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  public static boolean isQuotedName(String identifier) {
    return identifier.length() > 1 && identifier.startsWith("\"");
  }

  /** Returns what stands between a name's quotes. One without any stays as it is. */
  public static String unquotedName(String identifier) {
    return isQuotedName(identifier)
        ? identifier.substring(1, identifier.length() - 1).replace("\"\"", "\"")
        : identifier;
  }

  /** Writes values as the text of an array, which a literal or a parameter can hold. */
  public static String array(List<String> values) {
    StringJoiner array = new StringJoiner(",", "{", "}");
    values.forEach(
        value -> array.add('"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"'));
    return array.toString();
  }
}
