package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.MalformedLine;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A table with a column named query, as psql draws it. A query may hold bars itself, so its cell is
 * found by counting them from each end.
 *
 * @param expanded whether each value has a line of its own, after its column's name
 */
record PsqlTable(int barsBefore, int barsAfter, boolean expanded) implements Format {

  private static final Pattern RULE = Pattern.compile("[-+|=\\u2500-\\u257F]{3,}\\s*");
  private static final Pattern RECORD = Pattern.compile("[-─]\\[ RECORD \\d+ ]");
  private static final Pattern WRAPPED = Pattern.compile("[.…]");

  static Optional<Format> detect(String line, String next) {
    if (RECORD.matcher(line).lookingAt()) {
      return Optional.of(new PsqlTable(1, 0, true));
    }
    List<String> names = RULE.matcher(next).matches() ? QueryCsv.names(line, "[|│]") : List.of();
    int column = names.indexOf("query");
    return column < 0
        ? Optional.empty()
        : Optional.of(new PsqlTable(column, names.size() - column - 1, false));
  }

  @Override
  public String advice() {
    return QueryCsv.ADVICE;
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    String header = plain(Objects.requireNonNull(lines.next()));
    StringBuilder query = new StringBuilder();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String row = plain(line);
      boolean starts =
          expanded
              ? row.split("\\|", 2)[0].strip().equals("query")
              : !row.equals(header) && !RULE.matcher(row).matches();
      if ((starts || !query.isEmpty()) && !QueryCsv.FOOTER.matcher(row).matches()) {
        String cell = cell(line, row, !query.isEmpty());
        if (query.isEmpty() && WRAPPED.matcher(cell).lookingAt()) {
          throw new MalformedLine(
              lines.number(), "psql wrapped this query: export it with psql --csv");
        }
        boolean continues = cell.endsWith("+") || cell.endsWith("↵");
        String text = cell.substring(0, cell.length() - (continues ? 1 : 0));
        Entries.append(query, text.substring(0, Spaces.plain(text).stripTrailing().length()));
        if (!continues) {
          sink.accept(query.toString());
          query.setLength(0);
        }
      }
    }
  }

  private static String plain(String line) {
    return Spaces.plain(line).replace('│', '|');
  }

  /** Cuts a line's query out of it, at the places that its plain form shows. */
  private String cell(String line, String row, boolean continued) {
    int start = 0;
    int end = row.length();
    for (int bar = 0; bar < barsBefore; bar++) {
      start = row.indexOf('|', start) + 1;
      if (start == 0) {
        return "";
      }
    }
    for (int bar = 0; bar < barsAfter; bar++) {
      end = row.lastIndexOf('|', end - 1);
    }
    String cell = row.substring(start, Math.max(start, end)).stripTrailing();
    if (cell.startsWith(" ")) {
      return line.substring(start + 1, start + cell.length());
    }
    // An editor may have trimmed the padding. Without bars, only that tells a row from a prompt.
    boolean isRow =
        continued
            || barsBefore + barsAfter > 0
            || Formats.startsSql(cell)
            || WRAPPED.matcher(cell).lookingAt();
    return isRow ? line.substring(start, start + cell.length()) : "";
  }
}
