package dev.plancast.internal.session;

import java.sql.SQLException;

/** A call of pgjdbc's. */
@FunctionalInterface
public interface Work<T> {

  T run() throws SQLException;
}
