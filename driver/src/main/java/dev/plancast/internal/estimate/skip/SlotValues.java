package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template.Slot;
import dev.plancast.internal.statement.Template.Use;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGobject;

/** Reads the value that a statement has in a slot, so that it can be found among statistics. */
final class SlotValues {

  private SlotValues() {}

  /** Returns an object that is equal only for the same value. */
  static Object exact(Query query, Slot slot) {
    return slot.parameter() < 0 ? literal(query, slot) : query.parameters().get(slot.parameter());
  }

  /** Returns the value as the server would print it, or null if that isn't certain. */
  static @Nullable String text(Query query, Slot slot) {
    if (slot.parameter() >= 0) {
      return text(query.parameters().get(slot.parameter()).value());
    }
    String literal = literal(query, slot);
    char first = literal.charAt(0);
    if (first != '\'') {
      return first == '.' || Character.isDigit(first) ? literal : null;
    }
    String content = literal.substring(1, literal.length() - 1);
    return content.indexOf('\'') < 0 && content.indexOf('\\') < 0 ? content : null;
  }

  /** Returns the value, or an array's elements. Any of them is null if it can't be read. */
  static List<@Nullable String> texts(Query query, Slot slot) {
    List<@Nullable String> elements = slot.use() == Use.ARRAY ? elements(query, slot) : null;
    return elements != null
        ? elements
        : Collections.<@Nullable String>singletonList(
            slot.use() == Use.ARRAY ? null : text(query, slot));
  }

  /** Returns the elements of a bound array, or null if the value is anything else. */
  static @Nullable List<@Nullable String> elements(Query query, Slot slot) {
    Parameter parameter = query.parameters().get(slot.parameter());
    Object value = parameter.value();
    if (parameter.shortenedBy() > 1) {
      return null;
    } else if (value instanceof java.sql.Array) {
      // Unlike getArray, this never asks the server about the type.
      return parseArray(String.valueOf(value));
    } else if (value == null
        || !value.getClass().isArray()
        || value.getClass().getComponentType().isArray()) {
      return null;
    }
    List<@Nullable String> elements = new ArrayList<>();
    for (int i = 0; i < java.lang.reflect.Array.getLength(value); i++) {
      elements.add(text(java.lang.reflect.Array.get(value, i)));
    }
    return elements;
  }

  private static String literal(Query query, Slot slot) {
    return query.command().literals().get(slot.literal());
  }

  private static @Nullable String text(@Nullable Object value) {
    if (value instanceof String || value instanceof Number || value instanceof UUID) {
      return value.toString();
    }
    return value instanceof PGobject object ? object.getValue() : null;
  }

  /** Reads text such as {@code {1,"a b"}}. */
  private static @Nullable List<@Nullable String> parseArray(String text) {
    if (!text.startsWith("{")) {
      return null;
    }
    List<@Nullable String> elements = new ArrayList<>();
    StringBuilder element = new StringBuilder();
    boolean quoted = false;
    for (int i = 1; i < text.length() - 1; i++) {
      char c = text.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c == ',' && !quoted) {
        elements.add(element.toString());
        element.setLength(0);
      } else if (quoted || (c != '{' && c != '}')) {
        element.append(c == '\\' ? text.charAt(++i) : c);
      }
    }
    elements.add(element.toString());
    return elements;
  }
}
