package dev.plancast.internal.statement;

import java.sql.Types;

/** What is recorded in place of a value that can be read only once. */
public enum ReadOnce {
  BYTES(Types.VARBINARY, "(binary stream)"),
  CHARACTERS(Types.VARCHAR, "(character stream)"),
  LARGE_OBJECT(Types.BLOB, "(large object)"),
  XML(Types.SQLXML, "(xml)");

  private final int sqlType;
  private final String description;

  ReadOnce(int sqlType, String description) {
    this.sqlType = sqlType;
    this.description = description;
  }

  int sqlType() {
    return sqlType;
  }

  @Override
  public String toString() {
    return description;
  }
}
