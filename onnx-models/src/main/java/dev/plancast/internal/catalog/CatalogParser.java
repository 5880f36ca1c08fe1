package dev.plancast.internal.catalog;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the fields that {@link CatalogJson} writes, in its order. */
final class CatalogParser {

  /** Reads the value that starts at the current token. */
  private interface Reader<T> {
    T read() throws IOException;
  }

  private final JsonParser in;
  private final Map<JoinEdge, OnDelete> actions = new HashMap<>();
  private int version;

  CatalogParser(JsonParser in) {
    this.in = in;
  }

  Catalog catalog() throws IOException {
    in.nextToken();
    version = field("version", in::getIntValue);
    require(version > 0);
    if (version > CatalogJson.VERSION) {
      throw new IOException("a later version of plancast wrote it");
    }
    return end(
        new Catalog(list("tables", this::table), list("foreignKeys", this::foreignKey), actions));
  }

  private Table table() throws IOException {
    TableName name = field("name", this::name);
    double rows = field("rows", this::amount);
    return end(
        new Table(
            name,
            rows,
            list("columns", this::column),
            list("uniqueKeys", () -> items(this::text)),
            list("indexes", this::index),
            list("partitions", this::name),
            version == 1 ? Table.Storage.UNKNOWN : storage()));
  }

  private Table.Storage storage() throws IOException {
    return new Table.Storage(
        field("bytes", this::amount),
        field("toastBytes", this::amount),
        field("widths", this::widths),
        list("partitionKey", this::text));
  }

  private Map<String, Integer> widths() throws IOException {
    require(in.hasToken(JsonToken.START_OBJECT));
    Map<String, Integer> widths = new HashMap<>();
    for (String column = in.nextFieldName(); column != null; column = in.nextFieldName()) {
      in.nextToken();
      widths.put(column, (int) amount());
    }
    return Map.copyOf(widths);
  }

  private double amount() throws IOException {
    double amount = in.getDoubleValue();
    require(amount >= 0 && Double.isFinite(amount));
    return amount;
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
    return end(
        new Table.Index(
            field("name", this::text),
            list("columns", this::text),
            version == 1 ? List.of() : list("descending", this::text)));
  }

  private JoinEdge foreignKey() throws IOException {
    JoinEdge edge =
        new JoinEdge(
            field("left", this::name),
            list("leftColumns", this::text),
            field("right", this::name),
            list("rightColumns", this::text));
    require(edge.leftColumns().size() == edge.rightColumns().size());
    if (version > 1) {
      actions.put(edge, OnDelete.valueOf(field("onDelete", this::text)));
    }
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
