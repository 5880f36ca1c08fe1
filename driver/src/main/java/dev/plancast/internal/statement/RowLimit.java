package dev.plancast.internal.statement;

/**
 * A statement's outermost LIMIT or FETCH FIRST count, which its plan doesn't print. Immutable.
 *
 * @param literal the count, or NaN if it is bound or unknown
 * @param parameter the index among the statement's placeholders of a bound count, or -1
 */
public record RowLimit(double literal, int parameter) {

  static final RowLimit NONE = new RowLimit(Double.NaN, -1);

  static RowLimit of(Tokens statement) {
    Tokens query = unwrapped(statement);
    int keyword = query.find("limit", "fetch");
    if (keyword == query.size()) {
      return NONE;
    }
    Tokens count;
    if (query.is(keyword, "limit")) {
      Tokens rest = query.from(keyword + 1);
      count = rest.slice(0, rest.find("offset", "for", "on", "returning", "with"));
    } else {
      Tokens rest = query.from(keyword + 2);
      int unit = rest.find("row", "rows");
      if (!rest.is(unit + 1, "only")) {
        return NONE;
      } else if (unit == 0) {
        return new RowLimit(1, -1);
      }
      count = rest.slice(0, unit);
    }
    return ofCount(unwrapped(count), query);
  }

  private static RowLimit ofCount(Tokens count, Tokens query) {
    boolean cast = count.size() == 4 && count.is(1, ":") && count.is(2, ":");
    if (count.size() != 1 && !cast) {
      return NONE;
    }
    return count.type(0) == Token.PLACEHOLDER
        ? new RowLimit(Double.NaN, query.before(count).placeholders())
        : new RowLimit(parse(count.text(0).replace("'", "").replace("_", "")), -1);
  }

  /** Reads a count, or returns NaN. */
  public static double parse(String text) {
    try {
      double count = Double.parseDouble(text);
      return count >= 0 && Double.isFinite(count) ? Math.floor(count + 0.5) : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static Tokens unwrapped(Tokens tokens) {
    boolean wrapped = tokens.is(0, "(") && tokens.find(")") == tokens.size() - 1;
    return wrapped ? tokens.slice(1, tokens.size() - 1) : tokens;
  }
}
