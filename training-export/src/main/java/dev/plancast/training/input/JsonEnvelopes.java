package dev.plancast.training.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes a server's plain log out of the JSON records of Cloud Logging, CloudWatch, Docker, journald
 * and the like, each of which has a field of its own for the line.
 */
final class JsonEnvelopes implements LineSource {
  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern JSON_START = Pattern.compile("\\s*[\\[{]\\s*([\\[{\"]|$)");
  private static final Pattern LOG_FIELD =
      Pattern.compile("\"([@\\w.]{1,40})\"\\s*:\\s*\"[^\"']{0,500}?\\bLOG:\\h");

  /** The server's own JSON and the driver's recording may quote a log, and aren't envelopes. */
  private static final Pattern OTHER_JSON =
      Pattern.compile("\"(error_severity|query|Node Type)\"\\s*:");

  private static final int SNIFFED_CHARACTERS = 200_000;

  private final Lines records;
  private final String field;
  private final int longest;
  private final JsonParser parser = JSON.createNonBlockingByteArrayParser();
  private final Deque<String> ready = new ArrayDeque<>();
  private final StringBuilder line = new StringBuilder();
  private boolean keepsLineEnds;

  private JsonEnvelopes(Lines records, String field, int longest) throws IOException {
    this.records = records;
    this.field = field;
    this.longest = longest;
  }

  /** Looks at the start of a text, and takes none of it. */
  static Optional<LineSource> detect(Lines lines, int longest) throws IOException {
    List<String> seen = new ArrayList<>();
    String field = null;
    boolean json = false;
    long characters = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      seen.add(line);
      characters += line.length() + 1;
      json |= JSON_START.matcher(line).lookingAt();
      if ((!json && !line.isBlank())
          || OTHER_JSON.matcher(line).find()
          || characters - line.length() > SNIFFED_CHARACTERS) {
        break;
      }
      Matcher found = LOG_FIELD.matcher(line);
      if (found.find()) {
        field = found.group(1);
        break;
      }
    }
    lines.giveBack(seen);
    return field == null ? Optional.empty() : Optional.of(new JsonEnvelopes(lines, field, longest));
  }

  @Override
  public @Nullable String next() throws IOException {
    while (ready.isEmpty()) {
      String record = records.next();
      if (record == null) {
        return null;
      }
      try {
        parse(record);
      } catch (JsonProcessingException e) {
        throw new MalformedLine(number(), "this isn't well-formed JSON: mend or remove the line");
      }
    }
    return ready.remove();
  }

  @Override
  public long number() {
    return records.number();
  }

  private void parse(String record) throws IOException {
    byte[] bytes = (record + "\n").getBytes(UTF_8);
    ((ByteArrayFeeder) parser.getNonBlockingInputFeeder()).feedInput(bytes, 0, bytes.length);
    for (JsonToken token = parser.nextToken();
        token != JsonToken.NOT_AVAILABLE;
        token = parser.nextToken()) {
      if (token == JsonToken.VALUE_STRING && field.equals(parser.currentName())) {
        add(parser.getText());
      }
    }
  }

  /** Docker keeps each line's end, and spreads a long line over records that have none. */
  private void add(String text) {
    boolean ends = text.endsWith("\n");
    keepsLineEnds |= ends && field.equals("log");
    line.append(text, 0, Math.min(text.length(), longest - line.length()));
    if (ends || !keepsLineEnds) {
      line.toString().lines().forEach(ready::add);
      line.setLength(0);
    }
  }
}
