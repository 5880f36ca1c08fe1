package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.storage.Varints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Stores how a snapshot was sampled: its rows' weights, the keys followed, and the usage. */
final class DesignCodec {
  private static final int VERSION = 2;

  private DesignCodec() {}

  static byte[] write(Snapshot snapshot) {
    Writer out = new Writer();
    out.number(VERSION);
    out.list(snapshot.samples(), out::weights);
    out.list(snapshot.followedKeys(), out::followedKey);
    out.list(snapshot.usage().joins(), out::join);
    out.list(
        snapshot.usage().tables().keySet().stream()
            .sorted(Comparator.comparing(TableName::quoted))
            .toList(),
        table -> out.use(table, snapshot.usage().of(table)));
    return out.bytes.toByteArray();
  }

  /** Returns the snapshot with what {@link #write} stored. */
  static Snapshot read(byte[] bytes, Snapshot snapshot) throws IOException {
    Reader in = new Reader(ByteBuffer.wrap(bytes));
    try {
      if (in.upTo(Integer.MAX_VALUE) > VERSION) {
        throw new IOException("a later version of plancast wrote it");
      }
      Map<TableName, TableSample> samples = new LinkedHashMap<>();
      snapshot.samples().forEach(sample -> samples.put(sample.table().name(), sample));
      in.list(() -> in.weighted(snapshot)).forEach(it -> samples.put(it.table().name(), it));
      List<FollowedKey> keys = in.list(() -> new FollowedKey(in.join(), in.upTo(1) == 1));
      List<JoinEdge> joins = in.list(in::join);
      Map<TableName, Usage.OfTable> uses = new HashMap<>();
      in.list(in::use).forEach(use -> uses.put(use.getKey(), use.getValue()));
      return snapshot.with(List.copyOf(samples.values())).sampledBy(new Usage(joins, uses), keys);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new IOException("it is damaged", e);
    }
  }

  private static final class Writer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    void weights(TableSample sample) {
      table(sample.table().name());
      list(
          sample.weights().strata(),
          stratum -> {
            number(stratum.size());
            number(Double.doubleToLongBits(stratum.weight()));
            number(stratum.withParent() ? 1 : 0);
          });
    }

    void followedKey(FollowedKey key) {
      join(key.join());
      number(key.withChildren() ? 1 : 0);
    }

    void use(TableName table, Usage.OfTable use) {
      table(table);
      number(Double.doubleToLongBits(use.share()));
      list(new TreeSet<>(use.filtered()), this::text);
      list(new TreeSet<>(use.kept()), this::text);
    }

    void join(JoinEdge join) {
      table(join.left());
      list(join.leftColumns(), this::text);
      table(join.right());
      list(join.rightColumns(), this::text);
    }

    void table(TableName table) {
      text(table.schema());
      text(table.name());
    }

    <T> void list(Collection<T> items, Consumer<T> each) {
      number(items.size());
      items.forEach(each);
    }

    void text(String text) {
      Varints.writeText(bytes, text);
    }

    void number(long value) {
      Varints.write(bytes, value);
    }
  }

  private record Reader(ByteBuffer bytes) {
    TableSample weighted(Snapshot snapshot) {
      TableSample sample = snapshot.sample(table()).orElseThrow(IllegalArgumentException::new);
      return sample.with(
          new Weights(list(() -> new Weights.Stratum(upTo(sample.size()), real(), upTo(1) == 1))));
    }

    Map.Entry<TableName, Usage.OfTable> use() {
      return Map.entry(
          table(),
          new Usage.OfTable(real(), Set.copyOf(list(this::text)), Set.copyOf(list(this::text))));
    }

    JoinEdge join() {
      JoinEdge join = new JoinEdge(table(), list(this::text), table(), list(this::text));
      if (join.leftColumns().isEmpty() || join.leftColumns().size() != join.rightColumns().size()) {
        throw new IllegalArgumentException("a join's columns aren't pairs");
      }
      return join;
    }

    TableName table() {
      return new TableName(text(), text());
    }

    <T> List<T> list(Supplier<T> each) {
      List<T> items = new ArrayList<>();
      for (int left = upTo(bytes.remaining()); left > 0; left--) {
        items.add(each.get());
      }
      return List.copyOf(items);
    }

    String text() {
      return Varints.readText(bytes);
    }

    double real() {
      double value = Double.longBitsToDouble(Varints.read(bytes));
      if (value < 0 || !Double.isFinite(value)) {
        throw new IllegalArgumentException("a weight is out of range");
      }
      return value;
    }

    int upTo(int highest) {
      return Varints.read(bytes, 0, highest);
    }
  }
}
