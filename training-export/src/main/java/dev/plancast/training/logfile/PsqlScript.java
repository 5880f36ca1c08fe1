package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.MalformedLine;
import java.io.IOException;
import java.util.regex.Pattern;

/** A SQL script as psql reads it, except that no command is carried out. For one thread. */
final class PsqlScript implements Format {

  private static final Pattern SENDS =
      Pattern.compile("\\\\(g|gx|gset|gexec|gdesc|watch|crosstabview)(\\s|$)");
  private static final Pattern RESETS = Pattern.compile("\\\\(r|reset)(\\s|$)");
  private static final Pattern COPY_IN =
      Pattern.compile("(?is)\\s*\\\\?copy\\s.*\\bfrom\\s+stdin\\b");
  private static final Pattern STARTS =
      Pattern.compile(
          "(?i)\\s*(select|insert\\s+into|delete\\s+from|update\\s+\\S+\\s.*\\bset)\\b");
  private static final Pattern SIMPLE = Pattern.compile("(?i)\\s*(select|update|delete)\\b");
  private static final Pattern UNFINISHED =
      Pattern.compile("(?i)(\\b(union|intersect|except|all|distinct)|[,.])$");

  private final SqlMask masker = new SqlMask();
  private final PsqlVariables variables = new PsqlVariables();
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder mask = new StringBuilder();
  private String lastCode = "";
  private boolean simple;
  private int depth;
  private boolean inCopyData;

  @Override
  public String advice() {
    return "give a SQL script, a PostgreSQL log, an export of pg_stat_statements with its header, or Hibernate's or P6Spy's output";
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    long opened = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (inCopyData) {
        inCopyData = !Spaces.plain(line).strip().equals("\\.");
        continue;
      }
      opened = masker.isOpen() ? opened : lines.number();
      if (text.length() + line.length() > Entries.MAX_LENGTH) {
        throw masker.isOpen()
            ? neverClosed(opened)
            : new MalformedLine(
                opened, "this statement has over 8 million characters: leave it out");
      }
      line(line, sink);
    }
    if (masker.isOpen()) {
      throw neverClosed(opened);
    }
    send(sink);
  }

  private static MalformedLine neverClosed(long line) {
    return new MalformedLine(line, "a quote or comment that opens here never closes: add its end");
  }

  private void line(String line, StatementSink sink) {
    String masked = masker.next(line);
    // Where another statement is the only thing that can follow, a semicolon isn't needed.
    if (simple
        && depth == 0
        && STARTS.matcher(masked).lookingAt()
        && !UNFINISHED.matcher(lastCode).find()) {
      send(sink);
    }
    int from = 0;
    for (int at = 0; at < masked.length(); at++) {
      char c = masked.charAt(at);
      if (c == ';' || c == '\\') {
        add(line.substring(from, at), masked.substring(from, at));
        from = at + 1;
        if (c == ';') {
          send(sink);
        } else if (!masked.startsWith(";", from)) {
          command(line.substring(at), sink);
          from = line.length();
          break;
        }
      }
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    }
    add(line.substring(from) + "\n", masked.substring(from) + "\n");
  }

  private void command(String command, StatementSink sink) {
    String plain = Spaces.plain(command);
    if (SENDS.matcher(plain).lookingAt()) {
      send(sink);
    } else if (RESETS.matcher(plain).lookingAt()) {
      take();
    } else {
      inCopyData = COPY_IN.matcher(plain).lookingAt();
      variables.note(command);
    }
  }

  private void add(String piece, String masked) {
    text.append(piece);
    mask.append(masked);
    if (!masked.isBlank()) {
      simple = lastCode.isEmpty() ? SIMPLE.matcher(masked).lookingAt() : simple;
      lastCode = masked.strip();
    }
  }

  private void send(StatementSink sink) {
    sink.accept(take());
  }

  /** Ends the statement so far, and returns it. */
  private String take() {
    inCopyData |= COPY_IN.matcher(mask).lookingAt();
    String statement = variables.fill(text.toString(), mask.toString());
    text.setLength(0);
    mask.setLength(0);
    lastCode = "";
    simple = false;
    depth = 0;
    return statement;
  }
}
