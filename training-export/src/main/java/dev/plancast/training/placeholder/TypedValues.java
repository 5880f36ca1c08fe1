package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Quotes;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What suits each of the server's types, by the names that {@code pg_type} has for them. */
final class TypedValues {

  /** A plain value of some types, and the texts that they accept. */
  private record Family(Pattern types, String plain, Pattern accepted) {
    Family(String types, String plain, String accepted) {
      this(Pattern.compile(types), plain, Pattern.compile(accepted, Pattern.DOTALL));
    }
  }

  private static final List<Family> FAMILIES =
      List.of(
          new Family("int[248]|oid", "1", "-?\\d+"),
          new Family("numeric|float[48]|money", "1", "[-\\d.eE+]+"),
          // A text with no type of its own passes as a number and as a boolean too.
          new Family("|text|varchar|bpchar|name|citext|bytea|tsquery|tsvector", "1", ".*"),
          new Family("bool", "true", "t|f|true|false"),
          new Family("date|timestamp(tz)?", "2000-01-01", "\\d{4}-\\d\\d-.*"),
          new Family("time(tz)?", "00:00", "\\d\\d:.*"),
          new Family("interval", "1 day", ".*(day|mon|year).*|[-\\d]+:[\\d:.]+"),
          new Family("uuid", "00000000-0000-0000-0000-000000000000", "[-\\p{XDigit}]{36}"),
          new Family("jsonb?", "{}", "[\\[{].*"),
          new Family("_.*", "{}", "\\{.*"),
          new Family("jsonpath", "$", "\\$.*"),
          new Family("regconfig", "english", "english"),
          new Family("inet|cidr", "127.0.0.1", "[\\d./]+"));

  private TypedValues() {}

  /** Returns a literal of a type, which for an enum or another of the user's own is NULL. */
  static String plain(String type) {
    return family(type).map(it -> Quotes.literal(it.plain)).orElse("NULL");
  }

  /** Tells whether a text is likely to be a value of a type. */
  static boolean suits(String type, String text) {
    return family(type).map(it -> it.accepted.matcher(text).matches()).orElse(true);
  }

  private static Optional<Family> family(String type) {
    return FAMILIES.stream().filter(it -> it.types.matcher(type).matches()).findFirst();
  }
}
