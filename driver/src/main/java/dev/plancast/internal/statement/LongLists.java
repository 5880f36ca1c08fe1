package dev.plancast.internal.statement;

import java.util.HashMap;
import java.util.Map;

/**
 * Keeps what plancast needs for a statement from following the size of its values. Of a huge IN
 * list, VALUES list or array, only the start is read and planned.
 */
final class LongLists {
  /** As many as pgjdbc takes placeholders. */
  static final int MOST_VALUES = 65_535;

  /**
   * A text without the ends of its huge lists.
   *
   * @param factors for each place at which a list now ends, how many times as long it was
   */
  record Shortened(String sql, Map<Integer, Double> factors) {
    double factorOf(Tokens statement) {
      double most = 1;
      for (Map.Entry<Integer, Double> cut : factors.entrySet()) {
        if (cut.getKey() > statement.start(0)
            && cut.getKey() <= statement.end(statement.size() - 1)) {
          most = Math.max(most, cut.getValue());
        }
      }
      return most;
    }
  }

  private final String sql;
  private final Lexer lexer;
  private final StringBuilder kept = new StringBuilder();
  private final Map<Integer, Double> factors = new HashMap<>();
  private int copied;
  private Token token = Token.NONE;
  private int start;

  private LongLists(String sql, Dialect dialect) {
    this.sql = sql;
    this.lexer = new Lexer(sql, dialect);
  }

  /** Reads the text a token at a time, and keeps none. */
  static Shortened shorten(String sql, Dialect dialect) {
    if (sql.length() < 2 * MOST_VALUES) {
      return new Shortened(sql, Map.of());
    }
    LongLists lists = new LongLists(sql, dialect);
    while (lists.is("values") || lists.advance()) {
      if (lists.is("values")) {
        lists.takeList(true);
      } else if ((lists.is("in") || lists.is("array")) && lists.advance() && lists.nesting() > 0) {
        lists.takeList(false);
      }
    }
    String text =
        lists.factors.isEmpty()
            ? sql
            : lists.kept.append(sql, lists.copied, sql.length()).toString();
    return new Shortened(text, lists.factors);
  }

  /** Passes the items of a list, until one can't be left out. */
  private void takeList(boolean ofRows) {
    int items = 0;
    int values = 0;
    int keptItems = 0;
    int keptEnd = 0;
    int end = 0;
    do {
      int inItem = takeItem(ofRows);
      if (inItem == 0) {
        break;
      }
      items++;
      end = ofRows ? lexer.position() : start;
      if (values < MOST_VALUES) {
        keptItems = items;
        keptEnd = end;
      }
      values += inItem;
    } while ((!ofRows || advance()) && is(","));
    if (keptItems < items) {
      kept.append(sql, copied, keptEnd);
      copied = end;
      factors.put(kept.length(), (double) items / keptItems);
    }
  }

  /**
   * Reads to the end of a row, or to the comma or bracket after any other item. Returns its count
   * of values, or 0 if it can't be left out.
   */
  private int takeItem(boolean isRow) {
    int values = 1;
    int depth = 0;
    while (advance() && token != Token.PLACEHOLDER && !is("select") && !is("values") && !is(";")) {
      depth += nesting();
      if (isRow ? depth <= 0 : depth < 0 || (depth == 0 && is(","))) {
        return !isRow || is(")") ? values : 0;
      }
      values += is(",") ? 1 : 0;
    }
    return 0;
  }

  private boolean advance() {
    token = Token.NONE;
    while (token == Token.NONE && lexer.position() < sql.length()) {
      start = lexer.position();
      token = lexer.next();
    }
    return token != Token.NONE;
  }

  private boolean is(String text) {
    return token != Token.NONE
        && lexer.position() - start == text.length()
        && sql.regionMatches(true, start, text, 0, text.length());
  }

  private int nesting() {
    return is("(") || is("[") ? 1 : is(")") || is("]") ? -1 : 0;
  }
}
