package dev.plancast.internal.observe.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One recorded statement or loop. It is written as JSON in ASCII, so that no value can end a line,
 * and no cut can split a character. Immutable.
 *
 * @param shape equal for statements that differ in their values alone
 * @param fields texts and whole numbers, in order
 * @param at when a statement ran, which shows that a time in it means "a week ago"
 */
record RecordLine(String shape, Map<String, Object> fields, @Nullable OffsetDateTime at) {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  RecordLine(String shape, String query) {
    this(shape, Map.of("query", query), null);
  }

  static RecordLine ofStatement(String shape, String query, String caller, OffsetDateTime at) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("query", query));
    fields.put("caller", caller);
    return new RecordLine(shape, fields, at.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Says that a statement ran so often after another, which returned so many rows. */
  static RecordLine ofLoop(String repeated, String after, long runs, long rows, String caller) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("repeated", repeated));
    fields.put("after", after);
    fields.put("runs", runs);
    fields.put("rows", rows);
    fields.put("caller", caller);
    return new RecordLine("loop " + repeated, fields, null);
  }

  /** Returns a key that is equal for written lines of the same shape. */
  static String shapeOf(String written) {
    return written.substring(0, Math.max(0, written.indexOf(',')));
  }

  /** Returns a key that is equal for lines that say the same of the database. */
  String identity() {
    return shape + fields.getOrDefault("query", fields);
  }

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("shape", shape);
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        json.writeObjectField(field.getKey(), field.getValue());
      }
      if (at != null) {
        json.writeStringField("at", at.toString());
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
    return bytes.toByteArray();
  }
}
