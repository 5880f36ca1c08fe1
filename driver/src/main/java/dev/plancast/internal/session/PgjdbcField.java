package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;

/** A private field of pgjdbc's query executor, to which no public method leads. Immutable. */
final class PgjdbcField {
  private final @Nullable Field field;

  /** Takes what to log, once, under a version of pgjdbc that lacks the field. */
  PgjdbcField(Class<? extends QueryExecutor> owner, String name, String ifMissing) {
    this.field = find(owner, name, ifMissing);
  }

  /** Returns the field's value, or null if this version lacks it. */
  @Nullable Object of(BaseConnection connection) {
    try {
      return field == null ? null : field.get(connection.getQueryExecutor());
    } catch (IllegalAccessException e) {
      throw new LinkageError("A field that was made accessible isn't", e);
    }
  }

  private static @Nullable Field find(Class<?> owner, String name, String ifMissing) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException e) {
      Log.fault(ifMissing, e);
      return null;
    }
  }
}
