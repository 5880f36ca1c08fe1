package dev.plancast.internal.observe.monitor;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.Verdict;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The statement table as JSON, to be merged with those of other JVMs. Each record is an object with
 * its components' names, so renaming one changes the format.
 */
public final class TableExport {

  private static final String MARK = "plancastStatements";
  private static final int VERSION = 1;
  private static final String TABLE = "table";
  private static final JsonFactory JSON = new JsonFactory();

  private TableExport() {}

  public static String write(MonitorReport report) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField(MARK, VERSION);
      json.writeFieldName(TABLE);
      write(report, json);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("The table can't be written", e);
    }
    return text.toString();
  }

  /**
   * Reads what {@link #write} made.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static MonitorReport read(String export) {
    try (JsonParser json = JSON.createParser(export)) {
      json.nextToken();
      if (!(tree(json) instanceof Map<?, ?> root && root.get(MARK) instanceof Number version)) {
        throw new IllegalArgumentException("it isn't an export of the statement table");
      } else if (version.intValue() != VERSION) {
        throw new IllegalArgumentException(
            "it has version " + version + " of the format, which needs a newer plancast");
      } else if (json.nextToken() != null) {
        throw new IllegalArgumentException(
            "it goes on after its table: give each export a file of its own");
      }
      return (MonitorReport) convert(root.get(TABLE), MonitorReport.class);
    } catch (IOException e) {
      throw new IllegalArgumentException("it isn't whole, well-formed JSON", e);
    } catch (ReflectiveOperationException | ClassCastException | DateTimeException e) {
      throw new IllegalArgumentException("a field of it is damaged", e);
    }
  }

  private static void write(Object value, JsonGenerator json)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Record) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (RecordComponent field : value.getClass().getRecordComponents()) {
        fields.put(field.getName(), field.getAccessor().invoke(value));
      }
      write(fields, json);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(item, json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value instanceof Number ? value : value.toString());
    }
  }

  /** Reads the value at the parser as maps, lists, numbers and strings. */
  private static Object tree(JsonParser json) throws IOException {
    if (json.hasToken(JsonToken.START_OBJECT)) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        fields.put(name, tree(json));
      }
      return fields;
    } else if (json.hasToken(JsonToken.START_ARRAY)) {
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(tree(json));
      }
      return items;
    }
    return json.hasCurrentToken() && json.currentToken().isNumeric()
        ? json.getNumberValue()
        : String.valueOf(json.getText());
  }

  private static Object convert(@Nullable Object value, Type type)
      throws ReflectiveOperationException {
    if (value == null) {
      throw new NoSuchFieldException(type.getTypeName());
    } else if (type instanceof ParameterizedType generic) {
      return convertEach(value, generic);
    } else if (type instanceof Class<?> record && record.isRecord()) {
      RecordComponent[] fields = record.getRecordComponents();
      Object[] arguments = new Object[fields.length];
      for (int i = 0; i < fields.length; i++) {
        arguments[i] =
            convert(((Map<?, ?>) value).get(fields[i].getName()), fields[i].getGenericType());
      }
      return record.getConstructors()[0].newInstance(arguments);
    }
    return switch (((Class<?>) type).getSimpleName()) {
      case "int" -> ((Number) value).intValue();
      case "long", "Long" -> ((Number) value).longValue();
      case "double" -> ((Number) value).doubleValue();
      case "Instant" -> Instant.parse((String) value);
      case "Verdict" -> Verdict.valueOf((String) value);
      default -> ((Class<?>) type).cast(value);
    };
  }

  private static Object convertEach(Object value, ParameterizedType type)
      throws ReflectiveOperationException {
    Type[] parts = type.getActualTypeArguments();
    if (type.getRawType() == List.class) {
      List<Object> items = new ArrayList<>();
      for (Object item : (List<?>) value) {
        items.add(convert(item, parts[0]));
      }
      return items;
    }
    Map<Object, Object> entries = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
      entries.put(convert(entry.getKey(), parts[0]), convert(entry.getValue(), parts[1]));
    }
    return entries;
  }
}
