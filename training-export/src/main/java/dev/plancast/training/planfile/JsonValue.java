package dev.plancast.training.planfile;

import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;

/** Gathers the lines of one JSON array or object. */
final class JsonValue {

  private JsonValue() {}

  /** Reads on from a first line, up to the one on which every bracket is closed. */
  static String read(String first, SavedLines lines) throws IOException {
    StringBuilder json = new StringBuilder();
    int open = 0;
    for (String line = first; line != null; line = lines.nextKeepingQuotes()) {
      json.append(line.strip()).append('\n');
      open += bracketsOpened(line);
      if (open <= 0 || json.length() > PlanParser.MAX_CHARACTERS) {
        return json.toString();
      }
    }
    throw new PlanException("the JSON that starts here never ends: save the whole plan");
  }

  private static int bracketsOpened(String line) {
    int open = 0;
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      switch (line.charAt(i)) {
        case '\\' -> i++;
        case '"' -> quoted = !quoted;
        case '[', '{' -> open += quoted ? 0 : 1;
        case ']', '}' -> open -= quoted ? 0 : 1;
        default -> {}
      }
    }
    return open;
  }
}
