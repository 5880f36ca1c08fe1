package dev.plancast.internal.catalog;

/** A table's unquoted names. */
public record TableName(String schema, String name) {

  /** Returns the name as it goes into SQL. */
  public String quoted() {
    return Quotes.name(schema) + "." + Quotes.name(name);
  }

  @Override
  public String toString() {
    return schema + "." + name;
  }
}
