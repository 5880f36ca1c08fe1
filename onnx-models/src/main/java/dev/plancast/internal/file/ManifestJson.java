package dev.plancast.internal.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.feature.Features;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes and reads the manifest and the vocabulary as JSON. */
final class ManifestJson {

  private static final JsonFactory JSON = new JsonFactory();
  private static final String TRAINING = "/training/";
  private static final int MOST_STATE = 4096;

  /** A document's scalars under their JSON pointers. */
  private final Map<String, String> values = new LinkedHashMap<>();

  private ManifestJson(byte[] document) throws IOException {
    try (JsonParser parser = JSON.createParser(document)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue()) {
          values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
        }
      }
    }
  }

  static byte[] write(Manifest manifest) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format", Manifest.FORMAT);
      json.writeObjectFieldStart("features");
      json.writeBooleanField("planner", manifest.features().planner());
      json.writeBooleanField("names", manifest.features().names());
      json.writeStringField("samples", name(manifest.features().samples()));
      json.writeStringField("strings", name(manifest.features().strings()));
      json.writeEndObject();
      json.writeObjectFieldStart("outputs");
      json.writeNumberField("stateWidth", manifest.outputs().stateWidth());
      json.writeBooleanField("rows", manifest.outputs().rows());
      json.writeStringField("time", name(manifest.outputs().time()));
      json.writeEndObject();
      json.writeObjectFieldStart("calibration");
      json.writeNumberField("lowest", manifest.calibration().lowest());
      json.writeNumberField("highest", manifest.calibration().highest());
      json.writeEndObject();
      json.writeObjectFieldStart("training");
      for (Map.Entry<String, String> entry : manifest.training().entrySet()) {
        json.writeStringField(entry.getKey(), entry.getValue());
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  static Manifest read(byte[] document) throws IOException {
    ManifestJson json = new ManifestJson(document);
    double format = json.number("/format");
    if (format != Manifest.FORMAT) {
      throw new ModelException(
          "it has format "
              + json.text("/format")
              + ", and this release reads format "
              + Manifest.FORMAT
              + ": upgrade plancast");
    }
    int stateWidth = (int) json.number("/outputs/stateWidth");
    if (stateWidth < 1 || stateWidth > MOST_STATE) {
      throw new IOException("its manifest has a bad stateWidth");
    }
    Map<String, String> training = new LinkedHashMap<>();
    json.values.forEach(
        (key, value) -> {
          if (key.startsWith(TRAINING)) {
            training.put(key.substring(TRAINING.length()), value);
          }
        });
    return new Manifest(
        new Features(
            json.flag("/features/planner"),
            json.flag("/features/names"),
            json.choice("/features/samples", Features.Samples.class),
            json.choice("/features/strings", Features.Strings.class)),
        new Manifest.Outputs(
            stateWidth,
            json.flag("/outputs/rows"),
            json.choice("/outputs/time", Manifest.Time.class)),
        new Calibration(json.number("/calibration/lowest"), json.number("/calibration/highest")),
        training);
  }

  static byte[] writeNames(List<String> names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeArray(names.toArray(String[]::new), 0, names.size());
    }
    return bytes.toByteArray();
  }

  static List<String> readNames(byte[] document) throws IOException {
    return new ArrayList<>(new ManifestJson(document).values.values());
  }

  private String text(String pointer) throws IOException {
    String value = values.get(pointer);
    if (value == null) {
      throw new IOException("its manifest lacks " + pointer);
    }
    return value;
  }

  private boolean flag(String pointer) throws IOException {
    return text(pointer).equals("true");
  }

  private double number(String pointer) throws IOException {
    double value = Double.parseDouble(text(pointer));
    if (!Double.isFinite(value)) {
      throw new IOException("its manifest has a bad " + pointer);
    }
    return value;
  }

  private <E extends Enum<E>> E choice(String pointer, Class<E> type) throws IOException {
    return Enum.valueOf(type, text(pointer).toUpperCase(Locale.ROOT));
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
