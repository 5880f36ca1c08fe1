package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;

/** What a function may know of a column that it reads, beside its values. */
public interface InputColumn {

  /** Returns the column's type as the catalog prints it. */
  String declaredType();

  Table.Kind kind();

  Collation collation();

  /** Tells whether any value may hold a piece of text. If not, none does. */
  boolean mayHold(String piece);
}
