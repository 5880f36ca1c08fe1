package dev.plancast.training.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.Values;
import net.sf.jsqlparser.statement.select.WithItem;
import net.sf.jsqlparser.statement.update.Update;
import org.jspecify.annotations.Nullable;

/**
 * The query inside a statement: what it reads, with nothing that changes or locks a row.
 *
 * @param sql the statement's own text where that is a plain query already
 */
record ReadingPart(String sql, Select select) {

  private static final Pattern MAY_READ =
      Pattern.compile("\\b(select|update|delete|table)\\b", Pattern.CASE_INSENSITIVE);

  static Optional<ReadingPart> of(String sql, StatementParser parser)
      throws StatementParser.Unparsed {
    if (!MAY_READ.matcher(sql).find()) {
      return Optional.empty();
    }
    Statement statement = parser.parse(sql);
    if (statement instanceof Select select) {
      return Optional.of(new ReadingPart(removeEffects(select) ? select.toString() : sql, select));
    }
    Optional<String> query = queryOf(statement);
    return query.isPresent() ? of(query.get(), parser) : Optional.empty();
  }

  private static boolean removeEffects(Select select) {
    boolean changed = select.getForMode() != null;
    select.setForMode(null);
    select.setForUpdateTables(null);
    select.setNoWait(false);
    select.setSkipLocked(false);
    if (select instanceof PlainSelect plain && plain.getIntoTables() != null) {
      plain.setIntoTables(null);
      changed = true;
    }
    return changed;
  }

  private static Optional<String> queryOf(Statement statement) {
    if (statement instanceof Update update) {
      String from =
          update.getTable() + (update.getFromItem() == null ? "" : ", " + update.getFromItem());
      return Optional.of(
          with(update.getWithItemsList()) + select(from, update.getJoins(), update.getWhere()));
    }
    if (statement instanceof Delete delete) {
      List<Object> from = new ArrayList<>(List.of(delete.getTable()));
      if (delete.getUsingFromItemList() != null) {
        from.addAll(delete.getUsingFromItemList());
      }
      return Optional.of(
          with(delete.getWithItemsList())
              + select(list(from), delete.getJoins(), delete.getWhere()));
    }
    if (statement instanceof Insert insert
        && insert.getSelect() != null
        && !(insert.getSelect() instanceof Values)) {
      return Optional.of(with(insert.getWithItemsList()) + insert.getSelect());
    }
    return Optional.empty();
  }

  private static String with(@Nullable List<WithItem<?>> items) {
    return items == null || items.isEmpty() ? "" : "WITH " + list(items) + " ";
  }

  // Every column, so that the plan visits the heap as the change itself would.
  private static String select(
      String from, @Nullable List<Join> joins, @Nullable Expression where) {
    StringBuilder sql = new StringBuilder("SELECT * FROM ").append(from);
    if (joins != null) {
      joins.forEach(join -> sql.append(join.isSimple() ? ", " : " ").append(join));
    }
    return where == null ? sql.toString() : sql + " WHERE " + where;
  }

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(Collectors.joining(", "));
  }
}
