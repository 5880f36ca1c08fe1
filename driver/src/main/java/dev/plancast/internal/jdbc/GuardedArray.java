package dev.plancast.internal.jdbc;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pure delegation, except that an array's result sets lead back to the guarded connection. */
public final class GuardedArray implements Array {

  private final Array delegate;
  private final GuardedConnection connection;

  GuardedArray(Array delegate, GuardedConnection connection) {
    this.delegate = delegate;
    this.connection = connection;
  }

  /** Takes the wrapper off a value on its way back to pgjdbc, which looks at an array's class. */
  @SuppressWarnings("unchecked") // Only asked for as an Array or as an Object.
  static <T extends @Nullable Object> T unwrapped(T value) {
    return value instanceof GuardedArray array ? (T) array.delegate : value;
  }

  @Override
  public String getBaseTypeName() throws SQLException {
    return delegate.getBaseTypeName();
  }

  @Override
  public int getBaseType() throws SQLException {
    return delegate.getBaseType();
  }

  @Override
  public Object getArray() throws SQLException {
    return delegate.getArray();
  }

  @Override
  public Object getArray(Map<String, Class<?>> map) throws SQLException {
    return delegate.getArray(map);
  }

  @Override
  public Object getArray(long index, int count) throws SQLException {
    return delegate.getArray(index, count);
  }

  @Override
  public Object getArray(long index, int count, Map<String, Class<?>> map) throws SQLException {
    return delegate.getArray(index, count, map);
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(), connection);
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(map), connection);
  }

  @Override
  public ResultSet getResultSet(long index, int count) throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(index, count), connection);
  }

  @Override
  public ResultSet getResultSet(long index, int count, Map<String, Class<?>> map)
      throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(index, count, map), connection);
  }

  @Override
  public void free() throws SQLException {
    delegate.free();
  }

  @Override
  public String toString() {
    return delegate.toString();
  }
}
