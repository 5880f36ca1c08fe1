package dev.plancast.training.schema;

import static dev.plancast.training.schema.SchemaStatement.words;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits a script of DDL where psql would. Of psql's commands it follows those that include a file
 * or send a statement. For one thread.
 */
public final class SchemaScript {
  private static final int DEEPEST_INCLUDE = 20;

  private static final Pattern MARK =
      Pattern.compile("(?i)[;()\\\\]|(?<![\\w$.])(atomic|case|end)(?![\\w$])");
  private static final Pattern INCLUDE =
      Pattern.compile("\\\\(i|include|ir|include_relative)\\s+'?(.*?)'?;?\\s*");
  private static final Pattern SEND = Pattern.compile("\\\\(g|gx|gset|gexec)(\\s.*)?");
  private static final Pattern COPY_IN = words("\\\\?copy .*\\bfrom stdin\\b");

  /** dbmate, goose, sql-migrate and MyBatis keep the way back in the same file. */
  private static final Pattern UNDO_SECTION =
      words("--\\s*(migrate:down|\\+goose down|\\+migrate down|//\\s*@undo)\\b");

  private final Path file;
  private final int includes;
  private final Consumer<SchemaStatement> statements;
  private final Consumer<String> notices;
  private final SqlMask masker = new SqlMask();
  private final StringBuilder text = new StringBuilder();
  private long line;
  private long firstLine;
  private int parentheses;
  private int blocks;
  private boolean inCopyData;

  private SchemaScript(
      Path file, int includes, Consumer<SchemaStatement> statements, Consumer<String> notices) {
    this.file = file;
    this.includes = includes;
    this.statements = statements;
    this.notices = notices;
  }

  /** Hands over each statement, without its semicolon and the comments before it. */
  public static void read(
      Path file, Consumer<SchemaStatement> statements, Consumer<String> notices) {
    new SchemaScript(file, 0, statements, notices).read();
  }

  private void read() {
    try (BufferedReader reader = TextFiles.open(file, notices)) {
      for (String next = reader.readLine(); next != null; next = reader.readLine()) {
        line++;
        if (inCopyData) {
          inCopyData = !next.strip().equals("\\.");
        } else if (!masker.isOpen() && UNDO_SECTION.matcher(next).lookingAt()) {
          break;
        } else {
          split(next);
        }
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    if (masker.isOpen()) {
      throw new BadFileError(place() + ": a quote or comment never closes: add its end");
    }
    send(false);
  }

  private void split(String written) {
    String mask = masker.next(written);
    String next = Spaces.plainOutsideQuotes(written, mask);
    int from = 0;
    for (Matcher mark = MARK.matcher(mask); mark.find(); ) {
      switch (mark.group().toLowerCase(Locale.ROOT)) {
        case "(" -> parentheses++;
        case ")" -> parentheses--;
        case "atomic" -> {
          String before = text + mask.substring(from, mark.start());
          blocks += before.strip().toLowerCase(Locale.ROOT).endsWith("begin") ? 1 : 0;
        }
        case "case" -> blocks += blocks > 0 ? 1 : 0;
        case "end" -> blocks = Math.max(0, blocks - 1);
        case ";" -> {
          if (parentheses <= 0 && blocks == 0) {
            add(next, mask, from, mark.start());
            from = mark.end();
            send(false);
          }
        }
        default -> {
          add(next, mask, from, mark.start());
          command(next.substring(mark.start()).strip());
          return;
        }
      }
    }
    add(next + "\n", mask + "\n", from, next.length() + 1);
  }

  private void add(String next, String mask, int from, int to) {
    int start = from;
    if (text.isEmpty()) {
      start = to - mask.substring(from, to).stripLeading().length();
      firstLine = line;
    }
    text.append(next, start, to);
  }

  private void command(String command) {
    Matcher include = INCLUDE.matcher(command);
    if (include.matches()) {
      if (includes == DEEPEST_INCLUDE) {
        throw new BadFileError(place() + ": the scripts include each other without end");
      }
      Path beside = file.resolveSibling(include.group(2));
      boolean relative = include.group(1).contains("r") || beside.toFile().exists();
      new SchemaScript(
              relative ? beside : Path.of(include.group(2)), includes + 1, statements, notices)
          .read();
    } else if (SEND.matcher(command).matches()) {
      send(command.startsWith("\\gexec"));
    } else {
      inCopyData = COPY_IN.matcher(command).lookingAt();
    }
  }

  private void send(boolean generates) {
    if (!text.isEmpty()) {
      SchemaStatement statement = new SchemaStatement(place(), text.toString().strip(), generates);
      inCopyData = statement.startsWith(COPY_IN);
      statements.accept(statement);
    }
    text.setLength(0);
    parentheses = 0;
  }

  private String place() {
    return file + ":" + firstLine;
  }
}
