package dev.plancast.internal.catalog;

/** A table's unquoted names. */
public record TableName(String schema, String name) {

  /** Returns the name as it goes into SQL. */
  public String quoted() {
    return quote(schema) + "." + quote(name);
  }

  /** Quotes any identifier for SQL. */
  public static String quote(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  @Override
  public String toString() {
    return schema + "." + name;
  }
}
