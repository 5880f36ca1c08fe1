package dev.plancast.internal.intercept;

import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.ReadOnce;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;

/** A prepared statement's setters. Each is forwarded, and recorded once pgjdbc has accepted it. */
abstract class RecordingStatement extends GuardedStatement implements PreparedStatement {

  final PreparedStatement prepared;

  RecordingStatement(PreparedStatement delegate, GuardedConnection connection) {
    super(delegate, connection);
    this.prepared = delegate;
  }

  abstract void record(int index, Parameter parameter);

  @Override
  public void setNull(int index, int sqlType) throws SQLException {
    prepared.setNull(index, sqlType);
    record(index, new Parameter(null, sqlType, null));
  }

  @Override
  public void setBoolean(int index, boolean value) throws SQLException {
    prepared.setBoolean(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setByte(int index, byte value) throws SQLException {
    prepared.setByte(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setShort(int index, short value) throws SQLException {
    prepared.setShort(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setInt(int index, int value) throws SQLException {
    prepared.setInt(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setLong(int index, long value) throws SQLException {
    prepared.setLong(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setFloat(int index, float value) throws SQLException {
    prepared.setFloat(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setDouble(int index, double value) throws SQLException {
    prepared.setDouble(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setBigDecimal(int index, BigDecimal value) throws SQLException {
    prepared.setBigDecimal(index, value);
    record(index, Parameter.of(value, Types.DECIMAL));
  }

  @Override
  public void setString(int index, String value) throws SQLException {
    prepared.setString(index, value);
    record(index, Parameter.of(value, Types.VARCHAR));
  }

  @Override
  public void setBytes(int index, byte[] value) throws SQLException {
    prepared.setBytes(index, value);
    record(index, Parameter.of(value, Types.VARBINARY));
  }

  @Override
  public void setDate(int index, Date value) throws SQLException {
    prepared.setDate(index, value);
    record(index, Parameter.of(value, Types.DATE));
  }

  @Override
  public void setTime(int index, Time value) throws SQLException {
    prepared.setTime(index, value);
    record(index, Parameter.of(value, Types.TIME));
  }

  @Override
  public void setTimestamp(int index, Timestamp value) throws SQLException {
    prepared.setTimestamp(index, value);
    record(index, Parameter.of(value, Types.TIMESTAMP));
  }

  @Override
  public void setAsciiStream(int index, InputStream value, int length) throws SQLException {
    prepared.setAsciiStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  @SuppressWarnings("deprecation")
  public void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
    prepared.setUnicodeStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setBinaryStream(int index, InputStream value, int length) throws SQLException {
    prepared.setBinaryStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.BYTES));
  }

  @Override
  public void setObject(int index, Object value, int targetSqlType) throws SQLException {
    Object real = GuardedArray.unwrapped(value);
    prepared.setObject(index, real, targetSqlType);
    record(index, Parameter.converted(real, targetSqlType, -1));
  }

  @Override
  public void setObject(int index, Object value) throws SQLException {
    Object real = GuardedArray.unwrapped(value);
    prepared.setObject(index, real);
    record(index, Parameter.of(real));
  }

  @Override
  public void setCharacterStream(int index, Reader value, int length) throws SQLException {
    prepared.setCharacterStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setRef(int index, Ref value) throws SQLException {
    prepared.setRef(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setBlob(int index, Blob value) throws SQLException {
    prepared.setBlob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setClob(int index, Clob value) throws SQLException {
    prepared.setClob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setArray(int index, Array value) throws SQLException {
    Array real = GuardedArray.unwrapped(value);
    prepared.setArray(index, real);
    record(index, Parameter.of(real, Types.ARRAY));
  }

  @Override
  public void setDate(int index, Date value, Calendar cal) throws SQLException {
    prepared.setDate(index, value, cal);
    record(index, Parameter.inCalendar(value, Types.DATE, cal));
  }

  @Override
  public void setTime(int index, Time value, Calendar cal) throws SQLException {
    prepared.setTime(index, value, cal);
    record(index, Parameter.inCalendar(value, Types.TIME, cal));
  }

  @Override
  public void setTimestamp(int index, Timestamp value, Calendar cal) throws SQLException {
    prepared.setTimestamp(index, value, cal);
    record(index, Parameter.inCalendar(value, Types.TIMESTAMP, cal));
  }

  @Override
  public void setNull(int index, int sqlType, String typeName) throws SQLException {
    prepared.setNull(index, sqlType, typeName);
    record(index, new Parameter(null, sqlType, typeName));
  }

  @Override
  public void setURL(int index, URL value) throws SQLException {
    prepared.setURL(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setRowId(int index, RowId value) throws SQLException {
    prepared.setRowId(index, value);
    record(index, Parameter.of(value));
  }

  @Override
  public void setNString(int index, String value) throws SQLException {
    prepared.setNString(index, value);
    record(index, Parameter.of(value, Types.VARCHAR));
  }

  @Override
  public void setNCharacterStream(int index, Reader value, long length) throws SQLException {
    prepared.setNCharacterStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setNClob(int index, NClob value) throws SQLException {
    prepared.setNClob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setClob(int index, Reader value, long length) throws SQLException {
    prepared.setClob(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setBlob(int index, InputStream value, long length) throws SQLException {
    prepared.setBlob(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setNClob(int index, Reader value, long length) throws SQLException {
    prepared.setNClob(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setSQLXML(int index, SQLXML value) throws SQLException {
    prepared.setSQLXML(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.XML));
  }

  @Override
  public void setObject(int index, Object value, int targetSqlType, int scaleOrLength)
      throws SQLException {
    Object real = GuardedArray.unwrapped(value);
    prepared.setObject(index, real, targetSqlType, scaleOrLength);
    record(index, Parameter.converted(real, targetSqlType, scaleOrLength));
  }

  @Override
  public void setAsciiStream(int index, InputStream value, long length) throws SQLException {
    prepared.setAsciiStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setBinaryStream(int index, InputStream value, long length) throws SQLException {
    prepared.setBinaryStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.BYTES));
  }

  @Override
  public void setCharacterStream(int index, Reader value, long length) throws SQLException {
    prepared.setCharacterStream(index, value, length);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setAsciiStream(int index, InputStream value) throws SQLException {
    prepared.setAsciiStream(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setBinaryStream(int index, InputStream value) throws SQLException {
    prepared.setBinaryStream(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.BYTES));
  }

  @Override
  public void setCharacterStream(int index, Reader value) throws SQLException {
    prepared.setCharacterStream(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setNCharacterStream(int index, Reader value) throws SQLException {
    prepared.setNCharacterStream(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.CHARACTERS));
  }

  @Override
  public void setClob(int index, Reader value) throws SQLException {
    prepared.setClob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setBlob(int index, InputStream value) throws SQLException {
    prepared.setBlob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setNClob(int index, Reader value) throws SQLException {
    prepared.setNClob(index, value);
    record(index, Parameter.readOnce(value, ReadOnce.LARGE_OBJECT));
  }

  @Override
  public void setObject(int index, Object value, SQLType targetSqlType, int scaleOrLength)
      throws SQLException {
    Object real = GuardedArray.unwrapped(value);
    prepared.setObject(index, real, targetSqlType, scaleOrLength);
    record(index, Parameter.converted(real, targetSqlType.getVendorTypeNumber(), scaleOrLength));
  }

  @Override
  public void setObject(int index, Object value, SQLType targetSqlType) throws SQLException {
    Object real = GuardedArray.unwrapped(value);
    prepared.setObject(index, real, targetSqlType);
    record(index, Parameter.converted(real, targetSqlType.getVendorTypeNumber(), -1));
  }
}
