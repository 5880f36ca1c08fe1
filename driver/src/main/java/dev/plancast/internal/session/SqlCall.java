package dev.plancast.internal.session;

import java.sql.SQLException;

/** A call of pgjdbc's. */
@FunctionalInterface
public interface SqlCall<T> {

  T run() throws SQLException;
}
