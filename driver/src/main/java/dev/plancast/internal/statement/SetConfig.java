package dev.plancast.internal.statement;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A call of {@code set_config} whose arguments are literals or placeholders. Immutable. */
record SetConfig(Argument name, Argument value, Argument local) {
  /**
   * A literal or a placeholder.
   *
   * @param parameter its index among the placeholders, or -1
   * @param end the index of the token after it and its cast
   */
  record Argument(@Nullable String literal, int parameter, int end) {
    /** Returns the text that the function gets, or null if that isn't certain. */
    @Nullable String text(List<Parameter> values) {
      if (parameter < 0) {
        return literal;
      }
      Parameter bound = values.get(parameter);
      Object value = bound.value();
      boolean printsAlike =
          value instanceof Integer
              || value instanceof Long
              || value instanceof Boolean
              || value instanceof UUID;
      return value instanceof String || printsAlike ? String.valueOf(value) : null;
    }
  }

  /** Returns the calls of a statement that only makes such calls, once each, and otherwise none. */
  static List<SetConfig> readAll(Tokens s) {
    List<SetConfig> calls = new ArrayList<>();
    int at = s.is(1, "*") && s.is(2, "from") ? 2 : 0;
    while (calls.isEmpty() ? s.is(0, "select") : s.is(at, ",")) {
      at += s.is(at + 1, "pg_catalog") && s.is(at + 2, ".") ? 3 : 1;
      Argument name = s.is(at, "set_config") ? argumentAfter(s, at + 1, "(") : null;
      Argument value = name == null ? null : argumentAfter(s, name.end, ",");
      Argument local = value == null ? null : argumentAfter(s, value.end, ",");
      if (name == null || value == null || local == null || !s.is(local.end, ")")) {
        return List.of();
      }
      calls.add(new SetConfig(name, value, local));
      at = local.end + (s.is(local.end + 1, "as") ? 3 : 1);
    }
    return at == s.size() ? calls : List.of();
  }

  SessionChange with(List<Parameter> values) {
    String setting = name.text(values);
    String isLocal = local.text(values);
    if (setting == null || !("true".equals(isLocal) || "false".equals(isLocal))) {
      return SessionChange.UNKNOWN;
    }
    return new SessionChange.Assign(
        setting.toLowerCase(Locale.ROOT), value.text(values), "true".equals(isLocal));
  }

  private static @Nullable Argument argumentAfter(Tokens s, int separator, String expected) {
    boolean cast = s.is(separator + 1, "cast") && s.is(separator + 2, "(");
    int at = separator + (cast ? 3 : 1);
    int end = at + 1;
    if (cast) {
      end = s.is(at + 1, "as") && isPlainType(s, at + 2) && s.is(at + 3, ")") ? at + 4 : -1;
    } else if (s.is(at + 1, ":") && s.is(at + 2, ":") && isPlainType(s, at + 3)) {
      end = at + 4;
    }
    if (!s.is(separator, expected)) {
      return null;
    } else if (s.type(at) == Token.PLACEHOLDER) {
      return new Argument(null, s.slice(0, at).placeholders(), end);
    }
    boolean literal = s.type(at) != Token.WORD || s.isAny(at, "true", "false");
    return new Argument(literal ? s.constant(at) : null, -1, end);
  }

  private static boolean isPlainType(Tokens s, int at) {
    return s.isAny(at, "text", "varchar", "bool", "boolean");
  }
}
