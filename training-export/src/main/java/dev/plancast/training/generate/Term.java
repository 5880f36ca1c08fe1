package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.training.workload.ColumnLiterals;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An expression as SQL. Immutable.
 *
 * @param column the column that it is, or one without a name that gives its type
 */
record Term(String sql, Table.Column column) {

  /** The type of counts and ranks, which are worth comparing with small numbers. */
  static Term count(String sql) {
    return of(sql, "bigint", Table.Kind.NUMBER);
  }

  static Term number(String sql) {
    return of(sql, "numeric", Table.Kind.NUMBER);
  }

  static Term text(String sql) {
    return of(sql, "text", Table.Kind.TEXT);
  }

  static Term of(String sql, String type, Table.Kind kind) {
    return new Term(sql, new Table.Column("", type, kind));
  }

  /** Returns another expression of this one's type. */
  Term like(String other) {
    return of(other, column.type(), column.kind());
  }

  boolean isSortable() {
    return column.kind() != Table.Kind.OTHER;
  }

  boolean isNumber() {
    return ColumnLiterals.isArithmetic(column);
  }

  boolean isWhole() {
    return column.type().matches("integer|bigint");
  }

  boolean hasExtremes() {
    return isNumber() || column.kind() == Table.Kind.TIME || column.kind() == Table.Kind.TEXT;
  }

  /** Tells whether its values may be long, and costly to work on. */
  boolean isLong() {
    return !column.withheld()
        && (column.kind() == Table.Kind.TEXT
            || column.type().matches("jsonb?|bytea|xml|tsvector|.*\\[]"));
  }

  String asText() {
    return column.type().equals("text") ? sql : "(" + sql + ")::text";
  }

  static String list(List<Term> terms) {
    return terms.stream().map(Term::sql).collect(Collectors.joining(", "));
  }
}
