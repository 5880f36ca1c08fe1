package dev.plancast.internal.observe.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * One recorded statement. It is written as JSON in ASCII, so that no value can end a line, and no
 * cut can split a character. Immutable.
 *
 * @param shape equal for statements that differ in their values alone
 */
record RecordLine(String shape, String query) {

  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  /** Returns a key that is equal for written lines of the same shape. */
  static String shapeOf(String written) {
    return written.substring(0, Math.max(0, written.indexOf(',')));
  }

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("shape", shape);
      json.writeStringField("query", query);
      json.writeEndObject();
      json.writeRaw('\n');
    }
    return bytes.toByteArray();
  }
}
