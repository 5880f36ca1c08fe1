package dev.plancast.training.label;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.training.generate.TrainingQuery;
import java.io.IOException;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** A label as one line of JSON. */
final class LabelCodec {

  private static final JsonFactory JSON = new JsonFactory();

  private LabelCodec() {}

  static String encode(Label label) throws IOException {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(line)) {
      json.writeStartObject();
      json.writeStringField("sql", label.query().sql());
      json.writeStringField("origin", label.query().origin().name());
      if (!label.query().shape().isEmpty()) {
        json.writeStringField("shape", label.query().shape());
      }
      if (label.query().limit().isPresent()) {
        json.writeNumberField("limit", label.query().limit().getAsDouble());
      }
      if (label.timeoutMillis().isPresent()) {
        json.writeNumberField("timeoutMillis", label.timeoutMillis().getAsDouble());
      }
      if (label.referenceMillis().isPresent()) {
        json.writeNumberField("referenceMillis", label.referenceMillis().getAsDouble());
      }
      // JSON has no line break inside a string, so this removes only the indentation.
      json.writeStringField("plan", label.planJson().replaceAll("\n *", ""));
      json.writeEndObject();
    }
    return line.toString();
  }

  static Label decode(String line) throws IOException {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = JSON.createParser(line)) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        json.nextToken();
        fields.put(name, json.getText());
        json.skipChildren();
      }
      TrainingQuery.Origin origin = TrainingQuery.Origin.named(required(fields, "origin"));
      return new Label(
          new TrainingQuery(
              required(fields, "sql"),
              number(fields, "limit"),
              origin,
              fields.getOrDefault("shape", "")),
          required(fields, "plan"),
          number(fields, "timeoutMillis"),
          number(fields, "referenceMillis"));
    } catch (IllegalArgumentException e) {
      throw new IOException(e);
    }
  }

  private static String required(Map<String, String> fields, String name) throws IOException {
    String value = fields.get(name);
    if (value == null) {
      throw new IOException("no " + name);
    }
    return value;
  }

  private static OptionalDouble number(Map<String, String> fields, String name) {
    String value = fields.get(name);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(value));
  }
}
