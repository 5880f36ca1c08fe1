package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One record of separated values. A quote that never closes takes no more memory than a statement
 * may, and the reader finds its footing again at the next quoted field.
 *
 * @param line where it starts
 * @param whole false if the file ends within it
 */
record CsvRecord(List<String> fields, long line, boolean whole) {

  private static final int MAX_FIELDS = 10_000;

  /** Reads on from a first line for as long as a quote is open. */
  static CsvRecord read(String first, Lines lines, char separator) throws IOException {
    long start = lines.number();
    List<String> fields = new ArrayList<>();
    String line = first;
    long room = Entries.MAX_LENGTH + 1L;
    int at = 0;
    while (at <= line.length() && fields.size() < MAX_FIELDS) {
      StringBuilder field = new StringBuilder();
      int content = at;
      while (content < line.length() && Spaces.isSpace(line.charAt(content))) {
        content++;
      }
      boolean open = line.startsWith("\"", content);
      at = open ? content + 1 : at;
      while (open) {
        int quote = line.indexOf('"', at);
        field.append(line, at, quote < 0 ? line.length() : quote);
        if (quote < 0) {
          line = lines.next();
          if (line == null) {
            return new CsvRecord(fields, start, false);
          }
          field.append('\n');
          at = 0;
        } else {
          open = line.startsWith("\"", quote + 1);
          field.append(open ? "\"" : "");
          at = quote + (open ? 2 : 1);
        }
        field.setLength((int) Math.min(field.length(), room));
      }
      int end = line.indexOf(separator, at);
      end = end < 0 ? line.length() : end;
      fields.add(field.append(line, at, end).toString());
      room = Math.max(0, room - field.length());
      at = end + 1;
    }
    return new CsvRecord(fields, start, true);
  }

  /** Tells whether fields may have been cut off. */
  boolean isTooLong() {
    return fields.stream().mapToLong(String::length).sum() > Entries.MAX_LENGTH;
  }

  boolean hasTextFrom(int index) {
    return IntStream.range(index, fields.size()).anyMatch(i -> !field(i).isEmpty());
  }

  String field(int index) {
    String field = index < fields.size() ? fields.get(index) : "";
    String plain = Spaces.plain(field).stripTrailing();
    return field.substring(plain.length() - plain.stripLeading().length(), plain.length());
  }
}
