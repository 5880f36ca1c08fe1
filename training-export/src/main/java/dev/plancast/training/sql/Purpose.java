package dev.plancast.training.sql;

import dev.plancast.internal.sql.SqlMask;
import java.util.regex.Pattern;

/** What a statement of a workload is for. */
public enum Purpose {
  /** It runs a query, or may. */
  WORK,
  /** Transaction control, a SET or DDL, which every log is full of. */
  UTILITY,
  /** It starts as no statement does. The guard leaves such a text for the server to refuse. */
  UNKNOWN;

  /** Besides queries and calls: CREATE TABLE AS, and EXPLAIN ANALYZE, which really runs. */
  private static final Pattern WORK_START =
      Pattern.compile(
          "(?is)\\s*(?:\\(|\\{|(?:select|with|values|table|insert|update|delete|merge|declare|execute"
              + "|copy|call|do|refresh)\\b"
              + "|create\\s+(?:(?:global|local|temp|temporary|unlogged)\\s+)*(?:table|materialized)\\b"
              + "(?!.*\\bno\\s+data\\s*$).*?(?<!always\\s|default\\s)\\bas\\b"
              + "|explain\\s*(?:\\([^)]*)?\\banaly[sz]e\\b(?!\\s*(?:false|off|0)\\b))");

  /** The statements in its body aren't run. */
  private static final Pattern ROUTINE =
      Pattern.compile("(?i)\\s*create\\s+(or\\s+replace\\s+)?(function|procedure|rule)\\b");

  private static final Pattern UTILITY_START =
      Pattern.compile(
          "(?i)\\s*(abort|alter|analy[sz]e|begin|checkpoint|close|cluster|comment|commit|create"
              + "|deallocate|discard|drop|end|explain|fetch|grant|import|listen|load|lock|move"
              + "|notify|prepare|reassign|reindex|release|reset|revoke|rollback|savepoint|security"
              + "|set|show|start|truncate|unlisten|vacuum)\\b");

  public static Purpose of(String sql) {
    String code = SqlMask.of(sql);
    for (String statement : code.split(";", -1)) {
      if (ROUTINE.matcher(statement).lookingAt()) {
        break;
      } else if (WORK_START.matcher(statement).lookingAt()) {
        return WORK;
      }
    }
    return UTILITY_START.matcher(code).lookingAt() ? UTILITY : UNKNOWN;
  }
}
