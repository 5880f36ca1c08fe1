package dev.plancast.internal.session;

import java.sql.SQLException;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.PGStream;
import org.postgresql.core.QueryExecutorBase;

/**
 * Keeps plancast's own answers out of pgjdbc's {@code maxResultBuffer}. They would use up what the
 * application allows itself, and one that went beyond it would end the connection.
 */
final class MaxResultBuffer {

  private static final long NONE = -1;

  private static final PgjdbcField STREAM =
      new PgjdbcField(
          QueryExecutorBase.class,
          "pgStream",
          "With this pgjdbc, plans count towards maxResultBuffer");

  private MaxResultBuffer() {}

  static <T> T lifted(BaseConnection connection, SqlCall<T> work) throws SQLException {
    PGStream stream = (PGStream) STREAM.of(connection);
    long cap = stream == null ? NONE : stream.getMaxResultBuffer();
    if (stream == null || cap == NONE) {
      return work.run();
    }
    stream.setMaxResultBuffer(null);
    try {
      return work.run();
    } finally {
      stream.setMaxResultBuffer(Long.toString(cap));
    }
  }
}
