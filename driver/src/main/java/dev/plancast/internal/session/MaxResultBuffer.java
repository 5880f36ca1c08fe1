package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import java.lang.reflect.Field;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.PGStream;
import org.postgresql.core.QueryExecutorBase;

/**
 * Keeps plancast's own answers out of pgjdbc's {@code maxResultBuffer}. They would use up what the
 * application allows itself, and one that went beyond it would end the connection.
 */
final class MaxResultBuffer {

  private static final long NONE = -1;

  /** The stream's methods are public, but no public one leads to it. */
  private static final @Nullable Field STREAM = findStream();

  private MaxResultBuffer() {}

  static <T> T lifted(BaseConnection connection, SqlCall<T> work) throws SQLException {
    PGStream stream = streamOf(connection);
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

  private static @Nullable PGStream streamOf(BaseConnection connection) {
    try {
      return STREAM == null ? null : (PGStream) STREAM.get(connection.getQueryExecutor());
    } catch (IllegalAccessException e) {
      throw new LinkageError("A field that was made accessible isn't", e);
    }
  }

  private static @Nullable Field findStream() {
    try {
      Field field = QueryExecutorBase.class.getDeclaredField("pgStream");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException e) {
      Log.fault("With this pgjdbc, plans count towards maxResultBuffer", e);
      return null;
    }
  }
}
