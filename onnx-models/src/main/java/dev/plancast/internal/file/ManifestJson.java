package dev.plancast.internal.file;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.WorkKind;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.storage.ModelException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Writes and reads the manifest as JSON. */
final class ManifestJson {

  private static final JsonFactory JSON = new JsonFactory();
  private static final String TRAINING = "/training/";
  private static final String PRICES = "/prices/";
  private static final String COUNT = "[1-9]\\d{0,8}";
  private static final String NUMBER = "-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?";
  private static final int MOST_STATE = 4096;

  /** The document's scalars under their JSON pointers. */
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
      json.writeNumberField("version", manifest.features().version());
      json.writeBooleanField("planner", manifest.features().planner());
      json.writeBooleanField("names", manifest.features().names());
      json.writeStringField("samples", name(manifest.features().samples()));
      json.writeStringField("strings", name(manifest.features().strings()));
      json.writeEndObject();
      json.writeObjectFieldStart("outputs");
      json.writeNumberField("stateWidth", manifest.outputs().stateWidth());
      json.writeBooleanField("rows", manifest.outputs().rows());
      json.writeStringField("time", name(manifest.outputs().time()));
      json.writeBooleanField("factors", manifest.outputs().factors());
      json.writeEndObject();
      if (manifest.outputs().prices().areFitted()) {
        write(manifest.outputs().prices(), json);
      }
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

  private static void write(Prices prices, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("prices");
    json.writeNumberField("parallel", prices.parallel());
    json.writeNumberField("spread", prices.spread());

    for (Map.Entry<Operation, Prices.OfOperation> own :
        new TreeMap<>(prices.operations()).entrySet()) {
      json.writeObjectFieldStart(name(own.getKey()));
      json.writeNumberField("longestMillis", own.getValue().longestMillis());
      json.writeFieldName("factors");
      json.writeArray(
          own.getValue().factors().stream().mapToDouble(factor -> factor).toArray(),
          0,
          own.getValue().factors().size());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  static int format(byte[] document) throws IOException {
    return parse(document).count("/format", Integer.MAX_VALUE);
  }

  static Manifest read(byte[] document) throws IOException {
    ManifestJson json = parse(document);
    int format = json.count("/format", Integer.MAX_VALUE);
    if (format > Manifest.FORMAT) {
      throw new ModelException(
          "it has format "
              + format
              + ", and this release reads up to format "
              + Manifest.FORMAT
              + ": upgrade plancast");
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
            json.choice("/features/strings", Features.Strings.class),
            format == 1 ? 1 : json.count("/features/version", Features.VERSION)),
        new Manifest.Outputs(
            json.count("/outputs/stateWidth", MOST_STATE),
            json.flag("/outputs/rows"),
            json.choice("/outputs/time", Manifest.Time.class),
            format > 1 && json.flag("/outputs/factors"),
            json.prices()),
        new Calibration(json.number("/calibration/lowest"), json.number("/calibration/highest")),
        training);
  }

  private static ManifestJson parse(byte[] document) throws IOException {
    try {
      return new ManifestJson(document);
    } catch (JsonProcessingException e) {
      // Jackson's message names no file, and advises options that a user can't set.
      String where = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new IOException("its manifest isn't valid JSON" + where, e);
    }
  }

  private Prices prices() throws IOException {
    if (values.keySet().stream().noneMatch(pointer -> pointer.startsWith(PRICES))) {
      return Prices.NONE;
    }
    Map<Operation, Prices.OfOperation> operations = new EnumMap<>(Operation.class);
    for (Operation operation : Operation.values()) {
      String own = PRICES + name(operation);
      operations.put(
          operation,
          new Prices.OfOperation(factors(own + "/factors/"), amount(own + "/longestMillis")));
    }
    return new Prices(operations, amount(PRICES + "parallel"), amount(PRICES + "spread"));
  }

  private List<Double> factors(String array) throws IOException {
    List<Double> factors = new ArrayList<>();
    while (factors.size() < WorkKind.values().length) {
      factors.add(amount(array + factors.size()));
    }
    return List.copyOf(factors);
  }

  private double amount(String pointer) throws IOException {
    double value = number(pointer);
    require(value >= 0, pointer);
    return value;
  }

  private String text(String pointer, String pattern) throws IOException {
    String value = values.get(pointer);
    if (value == null) {
      throw new IOException("its manifest lacks " + pointer);
    }
    require(value.matches(pattern), pointer);
    return value;
  }

  private boolean flag(String pointer) throws IOException {
    return Boolean.parseBoolean(text(pointer, "true|false"));
  }

  private int count(String pointer, int most) throws IOException {
    int value = Integer.parseInt(text(pointer, COUNT));
    require(value <= most, pointer);
    return value;
  }

  private double number(String pointer) throws IOException {
    double value = Double.parseDouble(text(pointer, NUMBER));
    require(Double.isFinite(value), pointer);
    return value;
  }

  private <E extends Enum<E>> E choice(String pointer, Class<E> type) throws IOException {
    String names =
        Arrays.stream(type.getEnumConstants()).map(ManifestJson::name).collect(joining("|"));
    return Enum.valueOf(type, text(pointer, names).toUpperCase(Locale.ROOT));
  }

  private static void require(boolean sound, String pointer) throws IOException {
    if (!sound) {
      throw new IOException("its manifest's " + pointer + " is damaged");
    }
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
