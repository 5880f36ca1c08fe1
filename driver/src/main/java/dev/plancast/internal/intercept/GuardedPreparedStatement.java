package dev.plancast.internal.intercept;

import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Entry;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Script;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prepared statement that is estimated at each execute, with the values that it has then. */
public class GuardedPreparedStatement extends RecordingStatement {

  private final Script script;
  private final @Nullable Parameter[] parameters;

  GuardedPreparedStatement(PreparedStatement delegate, String sql, GuardedConnection connection) {
    super(delegate, connection);
    this.script = connection.interceptor().session().read(sql, true, true);
    this.parameters = new Parameter[script.parameters()];
  }

  @Override
  final void record(int index, Parameter parameter) {
    // A text that couldn't be read has no placeholders on record.
    if (index >= 1 && index <= parameters.length) {
      parameters[index - 1] = parameter;
    }
  }

  /** Takes note of an OUT parameter, which needs no value. */
  final void recordOutput(int index) {
    if (index >= 1 && index <= parameters.length && parameters[index - 1] == null) {
      parameters[index - 1] = Parameter.of(null, Types.OTHER);
    }
  }

  @Override
  public void clearParameters() throws SQLException {
    prepared.clearParameters();
    Arrays.fill(parameters, null);
  }

  @Override
  public boolean execute() throws SQLException {
    return intercept(prepared::execute);
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return wrap(intercept(prepared::executeQuery));
  }

  @Override
  public int executeUpdate() throws SQLException {
    return intercept(prepared::executeUpdate);
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return intercept(prepared::executeLargeUpdate);
  }

  @Override
  public void addBatch() throws SQLException {
    prepared.addBatch();
    addToBatch(entry());
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    return prepared.getMetaData();
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    return prepared.getParameterMetaData();
  }

  /** A prepared statement takes no text, so pgjdbc throws its own error. */
  @Override
  final <T> T intercept(@Nullable String sql, SqlCall<T> work) throws SQLException {
    return work.run();
  }

  private <T> T intercept(SqlCall<T> work) throws SQLException {
    return intercept(List.of(entry()), false, work);
  }

  private Entry entry() {
    return Entry.of(script, parameters);
  }
}
