package dev.plancast.internal.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.feature.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes and reads the vocabulary as a JSON array of its names. */
final class VocabularyJson {

  private static final JsonFactory JSON = new JsonFactory();

  private static final String DAMAGED = "its vocabulary is damaged";

  private VocabularyJson() {}

  static byte[] write(Vocabulary vocabulary) throws IOException {
    String[] names = vocabulary.names().toArray(String[]::new);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeArray(names, 0, names.length);
    }
    return bytes.toByteArray();
  }

  static Vocabulary read(byte[] document) throws IOException {
    List<String> names = new ArrayList<>();
    try (JsonParser json = JSON.createParser(document)) {
      boolean array = json.nextToken() == JsonToken.START_ARRAY;
      while (json.nextToken() == JsonToken.VALUE_STRING) {
        names.add(json.getText());
      }
      if (!array || !json.hasToken(JsonToken.END_ARRAY)) {
        throw new IOException(DAMAGED);
      }
    } catch (JsonProcessingException e) {
      throw new IOException(DAMAGED, e);
    }
    return new Vocabulary(names);
  }
}
