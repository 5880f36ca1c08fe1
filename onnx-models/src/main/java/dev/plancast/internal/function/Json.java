package dev.plancast.internal.function;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Reads and prints {@code jsonb}. A value is a {@link Map}, a {@link List}, a {@link String}, a
 * {@link BigDecimal}, a {@link Boolean} or a {@link Marker}.
 */
public final class Json {

  /** The values that have no class of their own. */
  public enum Marker {
    NULL,
    /** Stands for a value that was left out for privacy. */
    HIDDEN
  }

  /** A string that no {@code jsonb} can hold. */
  private static final String HIDDEN_TEXT = "\0";

  private static final int MAX_DEPTH = 100;
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

  private Json() {}

  /** Reads a document, unless it is malformed or very deep. */
  public static Optional<Object> read(String text) {
    try {
      return Optional.of(parse(text));
    } catch (InexactEvaluationException e) {
      return Optional.empty();
    }
  }

  public static Object parse(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      in.nextToken();
      return value(in, 0);
    } catch (IOException | NumberFormatException e) {
      throw new InexactEvaluationException();
    }
  }

  private static Object value(JsonParser in, int depth) throws IOException {
    InexactEvaluationException.unless(depth < MAX_DEPTH && in.hasCurrentToken());
    return switch (in.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
          in.nextToken();
          fields.put(key, value(in, depth + 1));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(in, depth + 1));
        }
        yield items;
      }
      case VALUE_STRING -> in.getText().equals(HIDDEN_TEXT) ? Marker.HIDDEN : in.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> Numbers.parse(in.getText());
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      default -> Marker.NULL;
    };
  }

  /** Prints a value as PostgreSQL does. */
  public static String print(Object value) {
    if (value instanceof Map<?, ?> fields) {
      StringJoiner text = new StringJoiner(", ", "{", "}");
      fields.forEach((key, field) -> text.add(print(key) + ": " + print(field)));
      return text.toString();
    } else if (value instanceof List<?> items) {
      return items.stream().map(Json::print).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof String text) {
      return quote(text);
    } else if (value instanceof BigDecimal number) {
      return number.toPlainString();
    } else if (value instanceof Marker marker) {
      return marker == Marker.NULL ? "null" : quote(HIDDEN_TEXT);
    }
    return value.toString();
  }

  /** Returns a document's text, and declines if any of it was left out. */
  static String whole(String text) {
    InexactEvaluationException.unless(!text.contains("\"\\u0000\""));
    return text;
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int escape = "\"\\\b\f\n\r\t".indexOf(c);
      if (escape >= 0) {
        quoted.append('\\').append("\"\\bfnrt".charAt(escape));
      } else if (c < ' ') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
