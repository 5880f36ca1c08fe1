package dev.plancast.internal.intercept;

import dev.plancast.EstimateWarning;
import dev.plancast.internal.report.RunningRequest;
import dev.plancast.internal.request.Request;
import dev.plancast.internal.session.Deadline;
import java.sql.SQLException;

/** One call of an execute method, and what the interceptor needs of its statement. */
public interface ExecuteCall<T> {

  Request request();

  Deadline deadline();

  /** Does what the application asked for. */
  T proceed() throws SQLException;

  /** Leaves the statement as a failed execution would, and returns the exception to throw. */
  SQLException abandon(SQLException reason);

  void warn(EstimateWarning warning) throws SQLException;

  /** Ends the run with the result's counts, or has it ended once the result has been read. */
  void follow(T result, RunningRequest run) throws SQLException;
}
