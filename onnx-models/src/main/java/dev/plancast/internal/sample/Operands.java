package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives an expression's values on a sample. A computed one is coded like a stored column and
 * remembered, so that {@code lower(name) = ?} is as quick as {@code name = ?} from its second use.
 * Safe to share between threads.
 */
final class Operands {

  private static final int REMEMBERED = 8;
  private static final int MAX_PADDING = 1024;

  private record LikeSubject(Expression expression, boolean folded) {}

  private final Map<String, ColumnSample> columns;
  private final int rows;
  private final Memo<ColumnSample> computed = new Memo<>(REMEMBERED);

  Operands(Map<String, ColumnSample> columns, int rows) {
    this.columns = columns;
    this.rows = rows;
  }

  int rows() {
    return rows;
  }

  ColumnSample column(Expression expression) {
    if (expression instanceof Expression.Column column) {
      return stored(column);
    }
    // Plans print this cast on every varchar.
    if (expression instanceof Expression.Cast cast
        && cast.type().equals("text")
        && cast.operand() instanceof Expression.Column column
        && stored(column).type() == SqlType.TEXT) {
      return stored(column);
    }
    Term term = term(expression);
    return computed.get(expression, () -> compute(term));
  }

  /** Returns the text that a pattern sees: with a char's padding, and in lower case for ILIKE. */
  ColumnSample likeSubject(Expression expression, boolean folded) {
    Term term = term(expression);
    Inexact.unless(term.type().kind == Table.Kind.TEXT);
    if (!folded && term.type() == SqlType.TEXT) {
      return column(expression);
    }
    int width = term.type() == SqlType.CHAR ? SqlType.modifier(declaredType(expression)) : 0;
    Inexact.unless(width >= 0 && width <= MAX_PADDING);
    Collation collation = Term.collation(term.columns());
    Term subject =
        term.map(
            SqlType.TEXT,
            value -> {
              String text = value + " ".repeat(Math.max(0, width - Texts.length((String) value)));
              return folded ? collation.lower(text) : text;
            });
    return computed.get(new LikeSubject(expression, folded), () -> compute(subject));
  }

  private String declaredType(Expression expression) {
    return expression instanceof Expression.Column column ? stored(column).column.type() : "";
  }

  Term term(Expression expression) {
    if (expression instanceof Expression.Column column) {
      return Term.of(stored(column));
    }
    if (expression instanceof Expression.Constant constant) {
      return Term.of(constant);
    }
    if (expression instanceof Expression.Cast cast) {
      return Casts.apply(term(cast.operand()), cast.type());
    }
    if (expression instanceof Expression.Call call) {
      List<Term> arguments = call.arguments().stream().map(this::term).toList();
      return Functions.apply(call.name(), arguments);
    }
    throw new Inexact();
  }

  private ColumnSample stored(Expression.Column name) {
    ColumnSample column = columns.get(name.name());
    if (column == null) {
      throw new Inexact();
    }
    return column;
  }

  private ColumnSample compute(Term term) {
    @Nullable Object[] values = new Object[rows];
    // An expression over one column is computed once for each distinct value.
    ColumnSample only = term.columns().size() == 1 ? term.columns().iterator().next() : null;
    @Nullable Object[] byCode = new Object[only == null ? rows : only.distinct() + 1];
    for (int row = 0; row < rows; row++) {
      int code = only == null ? row : only.code(row);
      if (byCode[code] == null) {
        byCode[code] = term.at(row);
      }
      values[row] = byCode[code];
    }
    Table.Column column = new Table.Column("", "", term.type().kind);
    return ColumnSample.coded(column, Term.collation(term.columns()), term.type(), values);
  }
}
