package dev.plancast.training.logfile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import dev.plancast.training.input.FormatVersion;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.MalformedLine;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * JSON objects, in a row or in an array: PostgreSQL's jsonlog, or rows with a query field, such as
 * the driver records. The last may be cut short, as in a log that is being written. For one thread.
 */
final class JsonRecords implements Format {

  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern START = Pattern.compile("\\s*(\\[\\s*)?(\\{\\s*\"|[\\[{]\\s*$)");
  private static final Set<String> WANTED = Set.of("error_severity", "message", "detail", "query");

  private static final String RECORD = "plancastRecord";
  private static final int RECORD_VERSION = 2;

  private final Map<String, String> fields = new HashMap<>();
  private final ServerMessage messages = new ServerMessage();

  static Optional<Format> detect(String line, String next) {
    return START.matcher(line).lookingAt() ? Optional.of(new JsonRecords()) : Optional.empty();
  }

  @Override
  public String advice() {
    return "JSON must be a jsonlog or a log service's export with statements in it, or rows with a field named query";
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    try (JsonParser parser = JSON.createNonBlockingByteArrayParser()) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (line.length() > Entries.MAX_LENGTH) {
          sink.skip(lines.number(), Entries.TOO_LONG);
        } else if (!line.isEmpty()) {
          byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
          ((ByteArrayFeeder) parser.getNonBlockingInputFeeder()).feedInput(bytes, 0, bytes.length);
          drain(parser, lines.number(), sink);
        }
      }
      if (parser.getParsingContext().inObject()) {
        sink.skip(lines.number(), Entries.CUT_SHORT);
      }
    } catch (JsonProcessingException e) {
      throw new MalformedLine(
          lines.number(), "this isn't well-formed JSON: mend or remove the line");
    }
  }

  private void drain(JsonParser parser, long line, StatementSink sink) throws IOException {
    for (JsonToken token = parser.nextToken();
        token != JsonToken.NOT_AVAILABLE;
        token = parser.nextToken()) {
      String name = parser.currentName();
      if (token == JsonToken.VALUE_STRING && name != null && WANTED.contains(name)) {
        fields.put(name, parser.getText());
      } else if (RECORD.equals(name) && token != JsonToken.FIELD_NAME) {
        requireReadable(token == JsonToken.VALUE_NUMBER_INT ? parser.getText() : "", line);
      } else if (token == JsonToken.END_OBJECT) {
        if (!field("error_severity").isEmpty()) {
          messages.read(field("error_severity"), field("message"), field("detail"), line, sink);
        } else {
          sink.accept(field("query"));
        }
        fields.clear();
      }
    }
  }

  private static void requireReadable(String version, long line) {
    switch (FormatVersion.of(version, RECORD_VERSION)) {
      case READABLE -> {}
      case LATER ->
          throw new MalformedLine(
              line, "a later release of plancast recorded this: train with that one");
      case DAMAGED ->
          throw new MalformedLine(
              line, "the recording's version is damaged: mend or remove the line");
    }
  }

  private String field(String name) {
    return fields.getOrDefault(name, "");
  }
}
