package dev.plancast.internal.estimate;

import dev.plancast.internal.jvm.Log;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.v3.QueryExecutorImpl;

/** During a COPY, pgjdbc makes any other statement wait for its end, even on the same thread. */
final class CopyLock {
  /** No public method tells whether a COPY is under way. */
  private static final @Nullable Field HOLDER = findHolder();

  private CopyLock() {}

  static boolean isHeld(BaseConnection connection) {
    try {
      return HOLDER != null && HOLDER.get(connection.getQueryExecutor()) != null;
    } catch (IllegalAccessException e) {
      throw new LinkageError("A field that was made accessible isn't", e);
    }
  }

  private static @Nullable Field findHolder() {
    try {
      Field field = QueryExecutorImpl.class.getDeclaredField("lockedFor");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException e) {
      Log.fault("With this pgjdbc, an estimate that is read during a COPY waits for its end", e);
      return null;
    }
  }
}
