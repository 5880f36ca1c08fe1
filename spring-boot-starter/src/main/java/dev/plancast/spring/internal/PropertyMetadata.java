package dev.plancast.spring.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Run by the build: describes each property to the IDE, from the driver's list of options. */
public final class PropertyMetadata {
  private PropertyMetadata() {}

  /** Takes the file to write. */
  public static void main(String... args) throws IOException {
    try (JsonGenerator json =
        new JsonFactory().createGenerator(Files.newOutputStream(Path.of(args[0])))) {
      json.useDefaultPrettyPrinter().writeStartObject();
      json.writeArrayFieldStart("properties");
      for (Property property : Property.ALL) {
        writeProperty(property, json);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("hints");
      for (Property property : Property.ALL) {
        if (!property.isFlag() && !property.choices().isEmpty()) {
          writeHint(property, json);
        }
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }

  private static void writeProperty(Property property, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", property.name());
    json.writeStringField("type", (property.isFlag() ? Boolean.class : String.class).getName());
    json.writeStringField("description", property.description());
    if (property.isFlag()) {
      json.writeBooleanField("defaultValue", Boolean.parseBoolean(property.defaultValue()));
    } else if (!property.defaultValue().isEmpty()) {
      json.writeStringField("defaultValue", property.defaultValue());
    }
    json.writeEndObject();
  }

  private static void writeHint(Property property, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", property.name());
    json.writeArrayFieldStart("values");
    for (String choice : property.choices()) {
      json.writeStartObject();
      json.writeStringField("value", choice);
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
