package dev.plancast.training.sql;

import dev.plancast.internal.sql.Dialect;
import dev.plancast.internal.sql.Kind;
import dev.plancast.internal.sql.Script;
import java.util.regex.Pattern;

/** What a statement of a workload is for. */
public enum Purpose {
  /** It runs a query, or may. */
  WORK,
  /** Transaction control, a SET or DDL, which every log is full of. */
  UTILITY,
  /** It starts as no statement does. The guard leaves such a text for the server to refuse. */
  UNKNOWN;

  private static final Dialect AS_LOGGED = new Dialect(false, false, true);

  private static final Pattern UTILITY_START =
      Pattern.compile(
          "(?i)\\s*(abort|alter|analy[sz]e|begin|checkpoint|close|cluster|comment|commit|create"
              + "|deallocate|discard|drop|end|explain|fetch|grant|import|listen|load|lock|move"
              + "|notify|prepare|reassign|reindex|release|reset|revoke|rollback|savepoint|security"
              + "|set|show|start|truncate|unlisten|vacuum)\\b");

  public static Purpose of(String sql) {
    if (Script.of(sql, AS_LOGGED).commands().stream().anyMatch(it -> it.kind() != Kind.FREE)) {
      return WORK;
    }
    return UTILITY_START.matcher(SqlMask.of(sql)).lookingAt() ? UTILITY : UNKNOWN;
  }
}
