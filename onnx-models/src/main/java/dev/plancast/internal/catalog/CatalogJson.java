package dev.plancast.internal.catalog;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A catalog as JSON. */
public final class CatalogJson {

  static final int VERSION = 2;

  private static final JsonFactory JSON = new JsonFactory();

  private interface Writer<T> {
    void write(T item) throws IOException;
  }

  private final JsonGenerator out;

  private CatalogJson(JsonGenerator out) {
    this.out = out;
  }

  /** Reads what {@link #write} wrote. */
  public static Catalog read(byte[] bytes) throws IOException {
    try (JsonParser in = JSON.createParser(bytes)) {
      return new CatalogParser(in).catalog();
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw new IOException("it is damaged", e);
    }
  }

  public static byte[] write(Catalog catalog) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      new CatalogJson(out).catalog(catalog);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void catalog(Catalog catalog) throws IOException {
    out.writeStartObject();
    out.writeNumberField("version", VERSION);
    list("tables", catalog.tables(), this::table);
    list("foreignKeys", catalog.foreignKeys(), key -> foreignKey(key, catalog.onDelete(key)));
    out.writeEndObject();
  }

  private void table(Table table) throws IOException {
    out.writeStartObject();
    out.writeFieldName("name");
    name(table.name());
    out.writeNumberField("rows", table.rows());
    list("columns", table.columns(), this::column);
    list("uniqueKeys", table.uniqueKeys(), this::texts);
    list("indexes", table.indexes(), this::index);
    list("partitions", table.partitions(), this::name);
    storage(table.storage());
    out.writeEndObject();
  }

  private void storage(Table.Storage storage) throws IOException {
    out.writeNumberField("bytes", storage.bytes());
    out.writeNumberField("toastBytes", storage.toastBytes());
    out.writeObjectFieldStart("widths");
    for (Map.Entry<String, Integer> width : new TreeMap<>(storage.widths()).entrySet()) {
      out.writeNumberField(width.getKey(), width.getValue());
    }
    out.writeEndObject();
    list("partitionKey", storage.partitionKey(), out::writeString);
  }

  private void column(Table.Column column) throws IOException {
    out.writeStartObject();
    out.writeStringField("name", column.name());
    out.writeStringField("type", column.type());
    out.writeStringField("kind", column.kind().name());
    out.writeBooleanField("withheld", column.withheld());
    out.writeEndObject();
  }

  private void index(Table.Index index) throws IOException {
    out.writeStartObject();
    out.writeStringField("name", index.name());
    list("columns", index.columns(), out::writeString);
    list("descending", index.descending(), out::writeString);
    out.writeEndObject();
  }

  private void foreignKey(JoinEdge edge, OnDelete action) throws IOException {
    out.writeStartObject();
    out.writeFieldName("left");
    name(edge.left());
    list("leftColumns", edge.leftColumns(), out::writeString);
    out.writeFieldName("right");
    name(edge.right());
    list("rightColumns", edge.rightColumns(), out::writeString);
    out.writeStringField("onDelete", action.name());
    out.writeEndObject();
  }

  private void name(TableName name) throws IOException {
    texts(List.of(name.schema(), name.name()));
  }

  private void texts(List<String> texts) throws IOException {
    out.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  private <T> void list(String field, List<T> items, Writer<T> writer) throws IOException {
    out.writeArrayFieldStart(field);
    for (T item : items) {
      writer.write(item);
    }
    out.writeEndArray();
  }
}
