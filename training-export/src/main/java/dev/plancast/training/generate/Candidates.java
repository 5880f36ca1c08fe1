package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * The sampled rows of one table that pass the filters drawn so far. Values come from them, so that
 * few queries return nothing. For one thread.
 */
final class Candidates {

  private static final int KEYS_FOLLOWED = 40;

  private final Table table;
  private final Optional<TableSample> sample;
  private final Dice dice;
  private BitSet rows = new BitSet();

  Candidates(Snapshot snapshot, TableName name, Dice dice) {
    this.table = snapshot.catalog().find(name.schema(), name.name()).orElseThrow();
    this.dice = dice;
    List<TableSample> samples =
        (table.partitions().isEmpty() ? List.of(name) : table.partitions())
            .stream()
                .flatMap(part -> snapshot.sample(part).stream())
                .filter(part -> part.size() > 0)
                .toList();
    sample = samples.isEmpty() ? Optional.empty() : Optional.of(dice.pick(samples));
    sample.ifPresent(drawn -> rows.set(0, drawn.size()));
  }

  Table table() {
    return table;
  }

  /** Returns a column's sample, if it holds any value. */
  Optional<ColumnSample> column(String name) {
    return sample.flatMap(drawn -> drawn.column(name)).filter(column -> column.distinct() > 0);
  }

  /** Draws one of the rows. The table must have a sample. */
  int row() {
    int row = rows.nextSetBit(dice.between(0, rows.length() - 1));
    return row < 0 ? rows.nextSetBit(0) : row;
  }

  /** Keeps the rows that pass a filter, unless there are none. Tells whether there may be any. */
  boolean narrow(Predicate filter) {
    return sample
        .flatMap(drawn -> drawn.matches(filter))
        .map(BitSet::valueOf)
        .map(this::keep)
        .orElse(true);
  }

  /** Keeps the rows that join some of the parent's, unless the samples share none. */
  void follow(Candidates parent, JoinEdge edge) {
    List<ColumnSample> theirs =
        edge.leftColumns().stream().flatMap(name -> parent.column(name).stream()).toList();
    List<ColumnSample> ours =
        edge.rightColumns().stream().flatMap(name -> column(name).stream()).toList();
    if (theirs.size() < edge.leftColumns().size() || ours.size() < theirs.size()) {
      return;
    }
    Set<Long> keys = new HashSet<>();
    for (int i = 0; i < KEYS_FOLLOWED; i++) {
      int row = parent.row();
      keys.add(
          key(
              ours.size(),
              part -> {
                int code = theirs.get(part).code(row);
                return code == 0 ? -1 : ours.get(part).find(theirs.get(part).text(code));
              }));
    }
    BitSet joined = new BitSet();
    rows.stream()
        .filter(row -> keys.contains(key(ours.size(), part -> ours.get(part).code(row))))
        .forEach(joined::set);
    keep(joined);
  }

  private static long key(int parts, ToIntFunction<Integer> code) {
    long key = 0;
    for (int part = 0; part < parts; part++) {
      key = key * 1_000_003 + code.applyAsInt(part);
    }
    return key;
  }

  private boolean keep(BitSet passing) {
    passing.and(rows);
    if (!passing.isEmpty()) {
      rows = passing;
    }
    return !passing.isEmpty();
  }
}
