package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.TextSearch;
import dev.plancast.internal.function.TimeZones;
import dev.plancast.internal.storage.Varints;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads what {@link SampleWriter} wrote, and believes no length that the bytes left can't hold. */
final class SampleReader {

  /** The end of the year 9999. */
  private static final long LAST_MILLIS = 253_402_300_799_999L;

  private final ByteBuffer in;
  private int version;

  private SampleReader(ByteBuffer in) {
    this.in = in;
  }

  static TableSample read(byte[] bytes, Table table) throws IOException {
    int length = bytes.length - Integer.BYTES;
    require(
        length > 0
            && ByteBuffer.wrap(bytes).getInt(length) == SampleWriter.checksum(bytes, length));
    try {
      return new SampleReader(ByteBuffer.wrap(bytes, 0, length)).sample(table);
    } catch (BufferUnderflowException
        | IllegalArgumentException
        | DateTimeException
        | InexactEvaluationException e) {
      throw new IOException("it is damaged", e);
    }
  }

  private TableSample sample(Table table) throws IOException {
    version = Varints.read(in, 1, Integer.MAX_VALUE);
    if (version > SampleWriter.VERSION) {
      throw new IOException("a later version of plancast wrote it");
    }
    int rows = upTo(ColumnSample.MAX_ROWS);
    boolean complete = flag();
    Map<String, Table.Column> unread = new HashMap<>();
    table.columns().forEach(column -> unread.put(column.name(), column));
    List<ColumnSample> columns = new ArrayList<>();
    for (int left = upTo(in.remaining()); left > 0; left--) {
      String name = Varints.readText(in);
      Table.Column column =
          unread.containsKey(name)
              ? unread.remove(name)
              : TextSearch.Vector.named(name, table).map(TextSearch.Vector::column).orElse(null);
      if (column == null) {
        throw new IOException("it has a column that the catalog lacks");
      }
      columns.add(column(column, rows));
    }
    require(!in.hasRemaining());
    return new TableSample(table, rows, complete, columns);
  }

  private ColumnSample column(Table.Column column, int rows) throws IOException {
    Collation collation =
        new Collation(flag(), Collation.Casing.valueOf(Varints.readText(in)), labels());
    ColumnSample.Form form =
        version == 1 ? ColumnSample.Form.PLAIN : ColumnSample.Form.valueOf(Varints.readText(in));
    Clock sampledAt = version > 1 && flag() ? clock() : null;
    SqlType type = form == ColumnSample.Form.PLAIN ? SqlType.named(column.type()) : SqlType.INTEGER;
    Dictionary dictionary = dictionary(type);
    require(ColumnSample.canHold(column) && dictionary.size() <= rows && rows <= in.remaining());
    int[] codes = new int[rows];
    for (int shift = 0; shift == 0 || dictionary.size() >> shift > 0; shift += Byte.SIZE) {
      for (int row = 0; row < rows; row++) {
        codes[row] |= (in.get() & 0xFF) << shift;
        require(codes[row] <= dictionary.size());
      }
    }
    KeyCounts counts = flag() ? counts(type) : null;
    return new ColumnSample(
        column,
        collation,
        dictionary,
        new Codes(codes, dictionary.size()),
        form,
        sampledAt,
        counts);
  }

  private List<String> labels() {
    List<String> labels = new ArrayList<>();
    for (int left = version == 1 ? 0 : upTo(in.remaining()); left > 0; left--) {
      labels.add(Varints.readText(in));
    }
    return List.copyOf(labels);
  }

  private Clock clock() throws IOException {
    long millis = Varints.read(in);
    require(millis >= 0 && millis <= LAST_MILLIS);
    String zone = Varints.readText(in);
    // An older JDK may not know a region yet, which is no reason to refuse the model.
    return Clock.fixed(
        Instant.ofEpochMilli(millis),
        zone.contains("/") ? TimeZones.named(zone).orElse(ZoneOffset.UTC) : ZoneId.of(zone));
  }

  private KeyCounts counts(SqlType type) throws IOException {
    Dictionary keys = dictionary(type);
    float otherwise = real();
    float[] rows = new float[keys.size()];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = real();
    }
    return new KeyCounts(keys, rows, otherwise);
  }

  private Dictionary dictionary(SqlType type) throws IOException {
    Comparator<Object> order = type.orderAgainst(type);
    List<Object> values = new ArrayList<>();
    long sum = 0;
    for (int left = upTo(in.remaining()); left > 0; left--) {
      if (type.heldAsLong()) {
        sum += Varints.read(in);
      }
      Object value = type.heldAsLong() ? sum : type.parse(Varints.readText(in));
      require(values.isEmpty() || order.compare(values.get(values.size() - 1), value) < 0);
      values.add(value);
    }
    return new Dictionary(type, values);
  }

  private float real() throws IOException {
    float value = Float.intBitsToFloat(Integer.reverse((int) Varints.read(in)));
    require(value >= 0 && Float.isFinite(value));
    return value;
  }

  private boolean flag() {
    return upTo(1) == 1;
  }

  private int upTo(int highest) {
    return Varints.read(in, 0, highest);
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("it is damaged");
    }
  }
}
