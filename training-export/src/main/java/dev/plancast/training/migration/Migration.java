package dev.plancast.training.migration;

import static dev.plancast.training.schema.SchemaStatement.words;

import dev.plancast.training.UserError;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.schema.SchemaStatement;
import dev.plancast.training.sql.MessageSql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Says what migrations would lock in production, and for how long. Each is applied to the planning
 * copy, so the next finds its tables. For one thread.
 */
public final class Migration {
  private static final int SHOWN_CHARACTERS = 80;
  private static final Pattern BEGIN = words("begin\\b|start transaction\\b");
  private static final Pattern END = words("(commit|end|abort|rollback)\\b(?!.*\\bto\\b)");
  private static final Pattern SETS_PATH =
      words("set (local |session )?(search_path|schema)\\b|reset (search_path|all)\\b");
  private static final Pattern SETTING = words("(set|reset|savepoint|release|rollback)\\b");

  /** These would reach beyond the copy's database, or need what it hasn't got. */
  private static final Pattern NOT_RUN =
      words(
          "copy\\b|import\\b|alter system\\b|select .*\\bdblink"
              + "|(create|alter|drop) (database|tablespace|subscription|user mapping)\\b");

  private final PlanningCopy copy;
  private final StepEstimator estimator;

  public Migration(PlanningCopy copy) throws SQLException {
    this.copy = copy;
    this.estimator = new StepEstimator(copy);
  }

  /**
   * Applies one script. It is one transaction, as with Flyway, unless it has a BEGIN of its own or
   * a statement that can't run in one.
   *
   * @param autoCommit whether a statement outside BEGIN is always a transaction, as with psql
   * @throws UserError that names the statement that the server refused
   */
  public List<MigrationStep> apply(List<SchemaStatement> script, boolean autoCommit) {
    List<MigrationStep> steps = new ArrayList<>();
    boolean whole = !autoCommit;
    String path = "RESET search_path";
    for (SchemaStatement statement : script) {
      whole &= !statement.startsWith(BEGIN);
      if (statement.startsWith(SETS_PATH)) {
        path = statement.sql().replaceFirst("(?i)^set\\s+local\\b", "SET");
      }
      if (statement.startsWith(BEGIN)
          || statement.startsWith(END)
          || statement.startsWith(SETTING)) {
        steps.add(MigrationStep.idle(statement, ""));
      } else if (statement.startsWith(NOT_RUN)) {
        steps.add(MigrationStep.idle(statement, "It can't be tried on the copy."));
      } else {
        StepEstimator.Estimated estimated = estimate(statement, path);
        steps.add(estimated.step());
        whole &= estimated.inTransaction();
      }
    }
    return withLockTimes(steps, whole);
  }

  private StepEstimator.Estimated estimate(SchemaStatement statement, String path) {
    try {
      return estimator.apply(statement, path);
    } catch (SQLException e) {
      throw new UserError(
          "%s: %s (%s)"
              .formatted(
                  statement.place(),
                  MessageSql.of(statement.sql(), SHOWN_CHARACTERS),
                  copy.reason(e)),
          e);
    }
  }

  /** A lock lasts until its transaction ends. */
  private static List<MigrationStep> withLockTimes(List<MigrationStep> steps, boolean whole) {
    List<MigrationStep> timed = new ArrayList<>();
    boolean inBlock = whole;
    int start = 0;
    for (int i = 0; i < steps.size(); i++) {
      SchemaStatement statement = steps.get(i).statement();
      boolean ends = statement.startsWith(END);
      inBlock = statement.startsWith(BEGIN) || (inBlock && (whole || !ends));
      if (ends || !inBlock || i == steps.size() - 1) {
        Millis left = Millis.NONE;
        for (int back = i; back >= start; back--) {
          left = left.plus(steps.get(back).time());
          timed.add(start, steps.get(back).heldFor(left));
        }
        start = i + 1;
      }
    }
    return timed;
  }
}
