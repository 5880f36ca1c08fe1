package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.MalformedLine;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Separated values with a column named query, as an export of pg_stat_statements has. */
record QueryCsv(char separator, int column, int columns, int callsColumn) implements Format {

  static final String ADVICE = "export the query column as a role in pg_read_all_stats";
  static final Pattern FOOTER = Pattern.compile("\\s*\\(\\d+ \\p{L}+\\)\\s*");

  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\w ()%?.-]{0,63}");
  private static final Pattern COPY_ESCAPE = Pattern.compile("\\\\([nrt\\\\])");

  static Optional<Format> detect(String line, String next) {
    for (char separator : SEPARATORS) {
      List<String> names = names(line, Pattern.quote(String.valueOf(separator)));
      // The header of a csvlog's table has a query column too.
      if (names.contains("query") && !names.contains("error_severity")) {
        return Optional.of(
            new QueryCsv(separator, names.indexOf("query"), names.size(), names.indexOf("calls")));
      }
    }
    return Optional.empty();
  }

  /** Returns a header's names in lower case, or none if the line is no header. */
  static List<String> names(String line, String separator) {
    List<String> names =
        Arrays.stream(line.toLowerCase(Locale.ROOT).split(separator, -1))
            .map(name -> name.replace('"', ' ').strip())
            .toList();
    return names.stream().allMatch(name -> NAME.matcher(name).matches()) ? names : List.of();
  }

  @Override
  public String advice() {
    return ADVICE;
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    String header = lines.next();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.equals(header) && !FOOTER.matcher(Spaces.plain(line)).matches()) {
        // One column needs no separator, and its commas may well be unquoted.
        CsvRecord record = CsvRecord.read(line, lines, columns == 1 ? '\n' : separator);
        String query = query(record);
        boolean copied = separator == '\t' && !("\t" + line).contains("\t\"");
        if (record.isTooLong()) {
          sink.skip(record.line(), Entries.TOO_LONG);
        } else if (query.isEmpty() && record.hasTextFrom(0)) {
          sink.passOver();
        } else {
          sink.accept(copied ? unescaped(query) : query, calls(record));
        }
      }
    }
  }

  private long calls(CsvRecord record) {
    String count = callsColumn < 0 ? "" : record.field(callsColumn).strip();
    return count.matches("[1-9]\\d{0,17}") ? Long.parseLong(count) : 1;
  }

  private String query(CsvRecord record) {
    if (!record.whole()) {
      throw new MalformedLine(
          record.line(), "a quote that opens here never closes: export it again");
    }
    List<String> fields = record.fields();
    boolean breaks = fields.size() < Math.min(columns, column + 2);
    if (record.hasTextFrom(columns) || (breaks && record.hasTextFrom(0))) {
      throw new MalformedLine(
          record.line(),
          "this row has %d fields and the header has %d: export with quotes, as psql --csv does"
              .formatted(fields.size(), columns));
    }
    return record.field(column);
  }

  /** Undoes the escapes of COPY's text format. */
  private static String unescaped(String field) {
    return COPY_ESCAPE
        .matcher(field)
        .replaceAll(
            escape ->
                switch (escape.group(1)) {
                  case "n" -> "\n";
                  case "t" -> "\t";
                  case "r" -> "";
                  default -> "\\\\";
                });
  }
}
