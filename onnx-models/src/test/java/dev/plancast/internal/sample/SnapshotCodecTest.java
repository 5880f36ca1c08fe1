package dev.plancast.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.storage.ModelException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotCodecTest {

  private static final Table ORDERS = TableSampleTest.ORDERS;
  private static final Table ODD =
      new Table(
          new TableName("a/b", "\"Straße\""),
          1e12,
          ORDERS.columns(),
          List.of(List.of("id", "city")),
          List.of(new Table.Index("by city", List.of("city"))),
          List.of(ORDERS.name()));
  private static final Catalog CATALOG =
      new Catalog(
          List.of(ORDERS, ODD),
          List.of(new JoinEdge(ORDERS.name(), List.of("id"), ODD.name(), List.of("id"))));
  private static final Predicate CONDITION =
      PredicateParser.parse("((city ~~* '%s_o'::text) OR ((price + 1.5) > 2.0) OR (id < 0))");

  private static Map<String, byte[]> entries() {
    List<ColumnSample> columns =
        TableSampleTest.SAMPLE.columns().stream()
            .map(column -> column.withCounts(Map.of(column.text(1), 1e6), 0.5))
            .toList();
    return SnapshotCodec.encode(
        new Snapshot(CATALOG, List.of(new TableSample(ORDERS, 4, false, columns))));
  }

  @Test
  void snapshotSurvivesARoundTrip() {
    Snapshot read = SnapshotCodec.decode(entries());
    assertThat(read.catalog().tables()).isEqualTo(CATALOG.tables());
    assertThat(read.catalog().foreignKeys()).isEqualTo(CATALOG.foreignKeys());
    assertThat(read.sample(ODD.name())).isEmpty();
    TableSample sample = read.sample(ORDERS.name()).orElseThrow();
    assertThat(sample.matches(CONDITION).orElseThrow()).containsExactly(0b1101);
    Map<String, Double> counts = new HashMap<>();
    sample.column("id").orElseThrow().counts().orElseThrow().forEach(counts::put);
    assertThat(counts).containsEntry("-3", 1e6);
    assertThat(SnapshotCodec.encode(read)).usingRecursiveComparison().isEqualTo(entries());
    assertThat(SnapshotCodec.decode(SnapshotCodec.encode(Snapshot.EMPTY)).samples()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 255, 256, 70_000})
  void codesOfAnyWidthSurvive(int rows) {
    Table table = TableSampleTest.table(rows, ORDERS.columns().get(0));
    TableSample sample =
        TableSample.of(table, IntStream.range(0, rows).mapToObj(n -> List.of("" + -n)).toList());
    Snapshot snapshot = new Snapshot(new Catalog(List.of(table), List.of()), List.of(sample));
    ColumnSample id =
        SnapshotCodec.decode(SnapshotCodec.encode(snapshot)).samples().get(0).columns().get(0);
    assertThat(IntStream.range(0, rows).filter(row -> id.number(id.code(row)) != -row)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"catalog.json", "samples/0.bin"})
  void truncatedOrMissingEntryIsNamed(String name) {
    Map<String, byte[]> entries = new HashMap<>(entries());
    byte[] whole = entries.remove(name);
    for (int length = 1; length <= whole.length; length++) {
      assertThatThrownBy(() -> SnapshotCodec.decode(entries))
          .isInstanceOf(ModelException.class)
          .hasMessageContaining(name);
      entries.put(name, Arrays.copyOf(whole, length));
    }
  }

  @Test
  void anyChangedByteOfASampleIsNoticed() {
    Map<String, byte[]> entries = entries();
    byte[] bytes = entries.get("samples/0.bin");
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] ^= 4;
      assertThatThrownBy(() -> SnapshotCodec.decode(entries)).isInstanceOf(ModelException.class);
      bytes[at] ^= 4;
    }
  }

  @Test
  void forgedEntryIsRefusedOrUsableAndNeverAllocatesMuch() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Random random = new Random(1);
    Map<String, byte[]> sound = entries();
    SnapshotCodec.decode(sound).samples().get(0).matches(CONDITION);
    int refused = 0;
    for (int round = 0; round < 10_000; round++) {
      Map<String, byte[]> entries = new HashMap<>(sound);
      String name = round % 3 == 0 ? "catalog.json" : "samples/0.bin";
      entries.put(name, forge(sound.get(name).clone(), round % 3 != 0, random));
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        SnapshotCodec.decode(entries).samples().forEach(SnapshotCodecTest::use);
      } catch (ModelException e) {
        refused++;
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4 << 20);
    }
    assertThat(refused).isBetween(5000, 9900);
  }

  private static byte[] forge(byte[] bytes, boolean seal, Random random) {
    int at = random.nextInt(bytes.length - 4);
    if (random.nextInt(4) == 0) {
      ByteBuffer.wrap(bytes).putInt(at, 0xFFFFFF7F);
    } else {
      bytes[at] = (byte) random.nextInt(random.nextBoolean() ? 128 : 256);
    }
    int body = bytes.length - Integer.BYTES;
    return seal
        ? ByteBuffer.wrap(bytes).putInt(body, SampleWriter.checksum(bytes, body)).array()
        : bytes;
  }

  private static void use(TableSample sample) {
    sample.matches(CONDITION);
    for (ColumnSample column : sample.columns()) {
      IntStream.range(0, sample.size())
          .map(column::code)
          .filter(code -> code > 0)
          .forEach(code -> column.find(column.text(code)));
    }
  }
}
