package dev.plancast.training.logfile;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * pgAudit's entries, each of which is a record of CSV. They are messages in the server's log, in
 * any of its forms, or stand alone where they were cut out of it. For one thread.
 */
final class AuditLog implements Format {

  private static final Pattern START =
      Pattern.compile("(?:[0-9A-Z]{5}: )?(?:AUDIT: )?(?=(?:SESSION|OBJECT),\\d+,\\d+,[A-Z])");

  private static final int STATEMENT_ID = 1;
  private static final int SUBSTATEMENT_ID = 2;
  private static final int STATEMENT = 7;
  private static final int PARAMETERS = 8;

  /** What stands for a text that the settings leave out, such as {@code <not logged>}. */
  private static final Pattern LEFT_OUT =
      Pattern.compile("<(not logged|previously logged|none|long param suppressed)>");

  private List<String> latest = List.of();

  static Optional<Format> detect(String line, String next) {
    return isEntry(line) ? Optional.of(new AuditLog()) : Optional.empty();
  }

  static boolean isEntry(String message) {
    return START.matcher(message).lookingAt();
  }

  @Override
  public String advice() {
    return "have pgAudit log statements, with pgaudit.log = 'read, write' and pgaudit.log_statement on";
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (isEntry(Spaces.plain(line))) {
        take(CsvRecord.read(line, lines, ','), lines.number(), sink);
      } else if (!line.isBlank()) {
        sink.passOver();
      }
    }
  }

  /** Reads the message of an entry in the server's log. */
  void read(String message, long line, StatementSink sink) throws IOException {
    take(record(message), line, sink);
  }

  private void take(CsvRecord entry, long line, StatementSink sink) throws IOException {
    String sql = entry.field(STATEMENT);
    List<String> identity = List.of(entry.field(STATEMENT_ID), sql, entry.field(PARAMETERS));
    if (entry.isTooLong()) {
      sink.skip(line, Entries.TOO_LONG);
    } else if (!entry.whole() || entry.fields().size() <= PARAMETERS) {
      sink.skip(line, Entries.CUT_SHORT);
    } else if (sql.equals("<not logged>")) {
      sink.skip(line, "because their text is hidden: turn pgaudit.log_statement on");
    } else if (identity.equals(latest)
        || LEFT_OUT.matcher(sql).matches()
        || !entry.field(SUBSTATEMENT_ID).equals("1")) {
      // A statement has an entry for each of its tables, and for what its functions run.
      sink.passOver();
    } else {
      latest = identity;
      sink.accept(Binding.bind(sql, Binding.NUMBERED, literals(entry.fields().get(PARAMETERS))));
    }
  }

  /** NULL and empty text are logged alike, so their placeholders stay. */
  private static Map<Integer, String> literals(String parameters) throws IOException {
    Map<Integer, String> literals = new HashMap<>();
    List<String> values = record(parameters).fields();
    for (int i = 0; i < values.size(); i++) {
      if (!values.get(i).isEmpty() && !LEFT_OUT.matcher(values.get(i)).matches()) {
        literals.put(i + 1, Quotes.literal(values.get(i)));
      }
    }
    return literals;
  }

  private static CsvRecord record(String text) throws IOException {
    Lines lines = Lines.ofText(text);
    return CsvRecord.read(Objects.requireNonNullElse(lines.next(), ""), lines, ',');
  }
}
