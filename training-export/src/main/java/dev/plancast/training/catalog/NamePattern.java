package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.TableName;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A name, with or without its table and schema before it, in which {@code *} stands for any text
 * within one of those parts. Case and double quotes are ignored. Immutable.
 */
final class NamePattern {

  /** Parts are joined by a character that no name can hold, since a name can hold a dot. */
  private static final String SEPARATOR = "\0";

  private final String text;
  private final Pattern pattern;

  NamePattern(String text) {
    this.text = text;
    String regex =
        Arrays.stream(unquoted(text).split("\\*+", -1))
            .map(literal -> Pattern.quote(literal).replace(".", "\\E[.\\x00]\\Q"))
            .collect(Collectors.joining("[^\\x00]*"));
    pattern =
        Pattern.compile(
            "(?:.*\\x00)?" + regex,
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
  }

  boolean matchesTable(List<TableName> lineage) {
    return lineage.stream().anyMatch(table -> matches(table.schema(), table.name()));
  }

  boolean matchesColumn(List<TableName> lineage, String column) {
    return lineage.stream().anyMatch(table -> matches(table.schema(), table.name(), column));
  }

  private boolean matches(String... parts) {
    return pattern.matcher(unquoted(String.join(SEPARATOR, parts))).matches();
  }

  private static String unquoted(String name) {
    return name.replace("\"", "");
  }

  @Override
  public String toString() {
    return text;
  }
}
