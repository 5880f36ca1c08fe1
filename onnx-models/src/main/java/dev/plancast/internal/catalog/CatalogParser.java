package dev.plancast.internal.catalog;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the fields that {@link CatalogJson} writes, in its order. */
final class CatalogParser {

  /** Reads the value that starts at the current token. */
  private interface Reader<T> {
    T read() throws IOException;
  }

  private final JsonParser in;

  CatalogParser(JsonParser in) {
    this.in = in;
  }

  Catalog catalog() throws IOException {
    in.nextToken();
    int version = field("version", in::getIntValue);
    require(version > 0);
    if (version > CatalogJson.VERSION) {
      throw new IOException("a later version of plancast wrote it");
    }
    return end(new Catalog(list("tables", this::table), list("foreignKeys", this::edge)));
  }

  private Table table() throws IOException {
    TableName name = field("name", this::name);
    double rows = field("rows", in::getDoubleValue);
    require(rows >= 0 && Double.isFinite(rows));
    return end(
        new Table(
            name,
            rows,
            list("columns", this::column),
            list("uniqueKeys", () -> items(this::text)),
            list("indexes", this::index),
            list("partitions", this::name)));
  }

  private Table.Column column() throws IOException {
    return end(
        new Table.Column(
            field("name", this::text),
            field("type", this::text),
            Table.Kind.valueOf(field("kind", this::text)),
            field("withheld", in::getBooleanValue)));
  }

  private Table.Index index() throws IOException {
    return end(new Table.Index(field("name", this::text), list("columns", this::text)));
  }

  private JoinEdge edge() throws IOException {
    JoinEdge edge =
        new JoinEdge(
            field("left", this::name),
            list("leftColumns", this::text),
            field("right", this::name),
            list("rightColumns", this::text));
    require(edge.leftColumns().size() == edge.rightColumns().size());
    return end(edge);
  }

  private TableName name() throws IOException {
    List<String> parts = items(this::text);
    require(parts.size() == 2);
    return new TableName(parts.get(0), parts.get(1));
  }

  private String text() throws IOException {
    require(in.hasToken(JsonToken.VALUE_STRING));
    return in.getText();
  }

  private <T> List<T> list(String name, Reader<T> item) throws IOException {
    return field(name, () -> items(item));
  }

  private <T> List<T> items(Reader<T> item) throws IOException {
    require(in.hasToken(JsonToken.START_ARRAY));
    List<T> items = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      items.add(item.read());
    }
    return List.copyOf(items);
  }

  private <T> T field(String name, Reader<T> value) throws IOException {
    require(name.equals(in.nextFieldName()));
    in.nextToken();
    return value.read();
  }

  private <T> T end(T object) throws IOException {
    require(in.nextToken() == JsonToken.END_OBJECT);
    return object;
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("it is damaged");
    }
  }
}
