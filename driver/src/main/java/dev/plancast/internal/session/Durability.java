package dev.plancast.internal.session;

import dev.plancast.internal.jvm.MessageText;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import org.postgresql.util.PSQLWarning;

/**
 * A cancel that meets a commit's wait for a synchronous standby ends only the wait: the server
 * warns, and reports success. The application must not take that for a replicated commit.
 */
final class Durability {
  /** SQL's "transaction resolution unknown", which no framework takes as a reason to try again. */
  private static final String UNRESOLVED = "08007";

  private static final String WARNING_WAS_HIDDEN =
      """
      SELECT (pg_catalog.current_setting('client_min_messages') = 'error'
        AND pg_catalog.current_setting('synchronous_standby_names') <> ''
        AND pg_catalog.current_setting('synchronous_commit') NOT IN ('off', 'local'))::text""";

  private Durability() {}

  /** Throws if a statement that succeeded in spite of plancast's cancel may have lost that wait. */
  static void require(Session session, Statement statement, double limitMillis)
      throws SQLException {
    if (hasWarning(statement) || (session.isIdle() && isWarningHidden(session))) {
      throw new SQLException(
          "This statement was committed on the primary, but may not have reached a synchronous standby:"
              + " plancast cancelled it after "
              + MessageText.millis(limitMillis)
              + ", which ended that wait. Check its outcome before you repeat it.",
          UNRESOLVED);
    }
  }

  /** The message may be in any language, but the server also names the routine that sent it. */
  private static boolean hasWarning(Statement statement) throws SQLException {
    SQLWarning warning = statement.isClosed() ? null : statement.getWarnings();
    for (; warning != null; warning = warning.getNextWarning()) {
      if (warning instanceof PSQLWarning own
          && "SyncRepWaitForLSN".equals(own.getServerErrorMessage().getRoutine())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isWarningHidden(Session session) throws SQLException {
    try (Statement timer = session.connection().createStatement()) {
      return Boolean.parseBoolean(
          session
              .probe()
              .askWithoutTransaction(WARNING_WAS_HIDDEN, List.of(), new Deadline(timer))
              .get(0));
    } catch (NotEstimableException e) {
      throw new SQLException(
          "It isn't known whether this statement's commit reached a standby", UNRESOLVED, e);
    }
  }
}
