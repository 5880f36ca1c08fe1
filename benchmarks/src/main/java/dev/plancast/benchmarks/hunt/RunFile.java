package dev.plancast.benchmarks.hunt;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Saves runs as JSON, one on each line. */
final class RunFile {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("\n");

  private RunFile() {}

  static void write(Path file, List<Run> runs) throws IOException {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try (JsonGenerator json = JSON.createGenerator(Files.newBufferedWriter(partial))) {
      for (Run run : runs) {
        json.writeStartObject();
        json.writeStringField("sql", run.sql());
        json.writeBooleanField("writes", run.writes());
        json.writeNumberField("timeoutMillis", run.timeoutMillis());
        json.writeStringField("error", run.error());
        json.writeStringField("plan", run.plan());
        json.writeStringField("profile", run.profile());
        json.writeEndObject();
      }
    }
    Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING);
  }

  static List<Run> read(Path file) throws IOException {
    List<Run> runs = new ArrayList<>();
    try (JsonParser json = JSON.createParser(file.toFile())) {
      while (json.nextToken() == JsonToken.START_OBJECT) {
        Map<String, String> fields = new HashMap<>();
        while (json.nextValue() != JsonToken.END_OBJECT) {
          fields.put(json.currentName(), json.getText());
        }
        runs.add(
            new Run(
                fields.getOrDefault("sql", ""),
                Boolean.parseBoolean(fields.get("writes")),
                fields.getOrDefault("plan", ""),
                fields.getOrDefault("profile", ""),
                Long.parseLong(fields.getOrDefault("timeoutMillis", "0")),
                fields.getOrDefault("error", "")));
      }
    }
    return runs;
  }
}
