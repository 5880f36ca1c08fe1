package dev.plancast.training.schema;

import dev.plancast.internal.sql.SqlMask;
import java.util.regex.Pattern;

/**
 * A statement of a schema or a migration. Immutable.
 *
 * @param place its file and line, for messages
 * @param generates whether its result is more statements to run, as with psql's {@code \gexec}
 */
public record SchemaStatement(String place, String sql, boolean generates) {
  public SchemaStatement(String place, String sql) {
    this(place, sql, false);
  }

  /** Tells whether the statement starts with a pattern, comments and quoted text aside. */
  public boolean startsWith(Pattern pattern) {
    return pattern.matcher(SqlMask.of(sql).strip()).lookingAt();
  }

  /** Makes a pattern in which case is ignored, and a space stands for any white space. */
  public static Pattern words(String pattern) {
    return Pattern.compile("(?is)(?:" + pattern.replace(" ", "\\s+") + ")");
  }
}
