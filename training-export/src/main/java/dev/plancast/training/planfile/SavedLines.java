package dev.plancast.training.planfile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives a file's lines as the server wrote them, out of any table or log record. One thread. */
final class SavedLines {

  private static final JsonFactory JSON = new JsonFactory();
  private static final String JSON_LOG_RECORD = "{\"timestamp\":";

  /** The opening quote of a CSV cell that runs over lines: a JSON plan, or a csvlog message. */
  private static final Pattern LONG_CELL =
      Pattern.compile("^[\"'](?=[\\[{]\\s*$)|,\"(?=duration: [\\d.]+ ms +plan:\\s*$)");

  /** A value or a name, but not the key of a JSON field. */
  private static final Pattern QUOTED = Pattern.compile("'[^']*'|\"[^\"]*\"(\\h*:)?");

  private static final Pattern EMPTY_LITERAL = Pattern.compile("[ (]''::");

  private final Lines lines;
  private final Deque<String> ready = new ArrayDeque<>();

  /** Takes a listener for the line of each log entry that lacks a part. */
  SavedLines(Reader reader, LongConsumer incomplete) throws IOException {
    // What is cut off here is still too long for the parser, which says so.
    lines = Lines.of(reader, PlanParser.MAX_CHARACTERS + 1).asServerLog(incomplete);
  }

  /** Returns how many lines of the file have been read. */
  long number() {
    return lines.number();
  }

  /** Makes a line the next one again. */
  void putBack(String line) {
    ready.addFirst(line);
  }

  @Nullable String next() throws IOException {
    while (ready.isEmpty()) {
      String line = nextKeepingQuotes();
      if (line == null) {
        return null;
      }
      Matcher cell = LONG_CELL.matcher(line);
      if (line.startsWith(JSON_LOG_RECORD)) {
        addLoggedPlan(line);
      } else if (cell.find()) {
        longCell(line.substring(cell.end()), line.charAt(cell.end() - 1))
            .lines()
            .forEach(ready::add);
      } else {
        return unquoted(line);
      }
    }
    return ready.remove();
  }

  /** Returns the next line inside JSON, where a quote at its start isn't a cell's. */
  @Nullable String nextKeepingQuotes() throws IOException {
    if (!ready.isEmpty()) {
      return ready.remove();
    }
    String line = readLine();
    if (line == null) {
      return null;
    }
    PsqlRow row = new PsqlRow(line);
    while (row.isWrapped() && row.continueWith(lines.peek())) {
      readLine();
    }
    return row.content();
  }

  private @Nullable String readLine() throws IOException {
    String line = lines.next();
    return line == null ? null : withPlainSpaces(line);
  }

  /** Web pages and mail keep indents with no-break spaces. Without those, one may be a value's. */
  private static String withPlainSpaces(String line) {
    String plain = Spaces.plain(line);
    if (plain.equals(line)) {
      return line;
    }
    int figures = plain.indexOf(" (cost=");
    boolean pasted =
        plain.stripLeading().length() < line.stripLeading().length()
            || (figures > 0 && !line.regionMatches(figures - 1, plain, figures - 1, 2));
    StringBuilder kept = new StringBuilder(plain);
    for (Matcher quoted = QUOTED.matcher(line); !pasted && quoted.find(); ) {
      if (quoted.group(1) == null) {
        kept.replace(quoted.start(), quoted.end(), quoted.group());
      }
    }
    return kept.toString();
  }

  private String longCell(String start, char quote) throws IOException {
    StringBuilder cell = new StringBuilder(start);
    for (String line = readLine(); line != null; line = readLine()) {
      cell.append('\n');
      for (int i = 0; i < line.length(); i++) {
        if (line.charAt(i) == quote && (++i == line.length() || line.charAt(i) != quote)) {
          return cell.toString();
        }
        cell.append(line.charAt(i));
      }
      if (cell.length() > PlanParser.MAX_CHARACTERS) {
        break;
      }
    }
    throw new PlanException("a quoted plan never ends: save the whole plan");
  }

  private void addLoggedPlan(String record) throws IOException {
    try (JsonParser in = JSON.createParser(record)) {
      while (in.nextValue() != null) {
        if ("message".equals(in.currentName()) && in.getText().startsWith("duration: ")) {
          List<String> message = in.getText().lines().toList();
          if (PlanScanner.LOGGED_PLAN.matcher(message.get(0)).find()) {
            ready.addAll(message);
          }
        }
      }
    } catch (JsonProcessingException e) {
      throw new PlanException("the log record isn't valid JSON: " + e.getOriginalMessage(), e);
    }
  }

  /** Unquotes a one-line cell. Some tools copy one without doubling the quotes in it. */
  private static String unquoted(String line) {
    String quote = line.startsWith("'") ? "'" : "\"";
    if (line.length() < 2 || !line.startsWith(quote) || !line.endsWith(quote)) {
      return line;
    }
    String cell = line.substring(1, line.length() - 1);
    boolean doubled =
        !cell.replace(quote + quote, "").contains(quote)
            && !(quote.equals("'") && EMPTY_LITERAL.matcher(cell).find());
    return doubled ? cell.replace(quote + quote, quote) : cell;
  }
}
