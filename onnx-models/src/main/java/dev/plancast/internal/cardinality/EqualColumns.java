package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.Equality;
import dev.plancast.internal.cardinality.LogicalPlan.Member;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The classes of columns that a shape's equalities make equal. A table is known by its position
 * among the shape's members. Immutable.
 */
final class EqualColumns {

  private final List<Member> members;
  private final int classes;

  /** For each table, its column in each class. */
  private final @Nullable ColumnSample[][] columns;

  EqualColumns(LogicalPlan shape) {
    List<Column> named = new ArrayList<>();
    int[] classOf = new int[2 * shape.equalities().size()];
    for (Equality equality : shape.equalities()) {
      int left = classify(equality.left(), named, classOf);
      int right = classify(equality.right(), named, classOf);
      for (int i = 0; i < named.size(); i++) {
        classOf[i] = classOf[i] == right ? left : classOf[i];
      }
    }
    members = shape.members();
    classes = named.size();
    columns = new ColumnSample[members.size()][];
    for (int table = 0; table < columns.length; table++) {
      Member member = members.get(table);
      columns[table] = new ColumnSample[classes];
      for (int i = 0; i < classes; i++) {
        if (columns[table][classOf[i]] == null && named.get(i).alias().equals(member.alias())) {
          columns[table][classOf[i]] = member.column(named.get(i).name());
        }
      }
    }
  }

  /** Returns in how many classes both tables have a column. */
  int shared(int table, int other) {
    int shared = 0;
    for (int number = 0; number < classes; number++) {
      shared += has(table, number) && has(other, number) ? 1 : 0;
    }
    return shared;
  }

  /** Returns the columns by which a table joins another. */
  KeyGroups.Key key(int table, int other) {
    List<ColumnSample> key = new ArrayList<>();
    for (int number = 0; number < classes; number++) {
      ColumnSample column = columns[table][number];
      if (column != null && has(other, number)) {
        key.add(column);
      }
    }
    return new KeyGroups.Key(members.get(table).selection().sample(), key);
  }

  /** Returns a table's columns that join it to a visited table, but not to its parent. */
  List<ColumnSample> closingCycles(int table, int parent, List<Integer> visited) {
    List<ColumnSample> closing = new ArrayList<>();
    for (int number = 0; number < classes; number++) {
      ColumnSample column = columns[table][number];
      if (column != null && !has(parent, number) && anyHas(visited, number)) {
        closing.add(column);
      }
    }
    return closing;
  }

  private boolean anyHas(List<Integer> tables, int number) {
    for (int table : tables) {
      if (has(table, number)) {
        return true;
      }
    }
    return false;
  }

  private boolean has(int table, int number) {
    return columns[table][number] != null;
  }

  /** Returns a column's class, which for one not named before is a new one. */
  private static int classify(Column column, List<Column> named, int[] classOf) {
    int position = named.indexOf(column);
    if (position < 0) {
      position = named.size();
      classOf[position] = position;
      named.add(column);
    }
    return classOf[position];
  }
}
