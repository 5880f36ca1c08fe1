package dev.plancast.internal.intercept;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.Oid;
import org.postgresql.jdbc.PgArray;

/**
 * Pure delegation, except that an array's result sets lead back to the guarded connection. It is a
 * {@link PgArray}, because applications and libraries cast arrays to that.
 */
public final class GuardedArray extends PgArray {

  private final Array delegate;
  private final GuardedConnection guarded;

  GuardedArray(Array delegate, GuardedConnection guarded) throws SQLException {
    super(guarded.interceptor().session().connection(), Oid.UNSPECIFIED, (String) null);
    this.delegate = delegate;
    this.guarded = guarded;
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
    return new GuardedResultSet(delegate.getResultSet(), guarded);
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(map), guarded);
  }

  @Override
  public ResultSet getResultSet(long index, int count) throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(index, count), guarded);
  }

  @Override
  public ResultSet getResultSet(long index, int count, Map<String, Class<?>> map)
      throws SQLException {
    return new GuardedResultSet(delegate.getResultSet(index, count, map), guarded);
  }

  @Override
  public Object getArrayImpl(Map<String, Class<?>> map) throws SQLException {
    return getArray(map);
  }

  @Override
  public Object getArrayImpl(long index, int count, Map<String, Class<?>> map) throws SQLException {
    return getArray(index, count, map);
  }

  @Override
  public ResultSet getResultSetImpl(Map<String, Class<?>> map) throws SQLException {
    return getResultSet(map);
  }

  @Override
  public ResultSet getResultSetImpl(long index, int count, Map<String, Class<?>> map)
      throws SQLException {
    return getResultSet(index, count, map);
  }

  @Override
  public boolean isBinary() {
    return delegate instanceof PgArray array && array.isBinary();
  }

  @Override
  public byte @Nullable [] toBytes() {
    return delegate instanceof PgArray array ? array.toBytes() : null;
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
