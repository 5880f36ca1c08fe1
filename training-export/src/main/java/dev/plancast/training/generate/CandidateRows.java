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
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * The sampled rows of one table that pass the filters drawn so far. Values come from them, so that
 * few queries return nothing. For one thread.
 */
final class CandidateRows {

  private static final int KEYS_FOLLOWED = 40;

  private final Table table;
  private final Optional<TableSample> sample;
  private final RandomChoices random;
  private BitSet rows = new BitSet();

  CandidateRows(Snapshot snapshot, TableName name, RandomChoices random) {
    this.table = snapshot.catalog().find(name.schema(), name.name()).orElseThrow();
    this.random = random;
    List<TableSample> samples =
        Stream.concat(Stream.of(name), table.partitions().stream())
            .flatMap(part -> snapshot.sample(part).stream())
            .filter(part -> part.size() > 0)
            .toList();
    sample = samples.isEmpty() ? Optional.empty() : Optional.of(random.pick(samples));
    sample.ifPresent(drawn -> rows.set(0, drawn.size()));
  }

  private CandidateRows(CandidateRows other) {
    table = other.table;
    sample = other.sample;
    random = other.random;
    rows = other.rows;
  }

  /** Returns the same rows, to be narrowed apart from these. */
  CandidateRows copy() {
    return new CandidateRows(this);
  }

  Table table() {
    return table;
  }

  /** Returns a column's sample, if it holds any value. */
  Optional<ColumnSample> column(String name) {
    return sample.flatMap(drawn -> drawn.column(name)).filter(column -> column.distinct() > 0);
  }

  /** Tells whether a column has sampled values that can be compared. */
  boolean isComparable(String name) {
    return column(name).filter(column -> column.kind() != Table.Kind.OTHER).isPresent();
  }

  /** Draws a column's value, from one of the rows unless that has none. */
  Optional<String> value(String name) {
    return column(name).map(column -> column.text(code(column)));
  }

  /** Draws a number, or a time in seconds. */
  Optional<Double> number(String name) {
    return column(name).map(column -> column.number(code(column))).filter(Double::isFinite);
  }

  int code(ColumnSample column) {
    int code = column.code(row());
    return code == 0 ? random.between(1, column.distinct()) : code;
  }

  /** Keeps the rows that have one of a column's values, so that later filters agree with it. */
  void keepOneValue(String name) {
    column(name)
        .ifPresent(
            column -> {
              int code = code(column);
              keepIf(row -> column.code(row) == code);
            });
  }

  /** Keeps the rows with about this share of a column's values, the highest or the lowest. */
  void keepEnd(String name, double share, boolean highest) {
    ColumnSample column = column(name).orElseThrow();
    double count = Math.ceil(share * column.distinct());
    keepIf(
        row -> highest ? column.code(row) > column.distinct() - count : column.code(row) <= count);
  }

  /** Draws one of the rows. The table must have a sample. */
  int row() {
    int row = rows.nextSetBit(random.between(0, rows.length() - 1));
    return row < 0 ? rows.nextSetBit(0) : row;
  }

  /** Returns the share of all the sampled rows that pass a filter, or 1 if that can't be told. */
  double share(Predicate filter) {
    return sample
        .flatMap(
            drawn ->
                drawn
                    .matches(filter)
                    .map(it -> (double) BitSet.valueOf(it).cardinality() / drawn.size()))
        .orElse(1.0);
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
  void follow(CandidateRows parent, JoinEdge edge) {
    List<ColumnSample> theirs =
        edge.leftColumns().stream().flatMap(name -> parent.column(name).stream()).toList();
    List<ColumnSample> ours =
        edge.rightColumns().stream().flatMap(name -> column(name).stream()).toList();
    if (theirs.size() < edge.leftColumns().size() || ours.size() < theirs.size()) {
      return;
    }
    Set<Long> keys = new HashSet<>();
    BitSet firstCodes = new BitSet();
    for (int i = 0; i < KEYS_FOLLOWED; i++) {
      int row = parent.row();
      IntUnaryOperator ourCode =
          part -> {
            int code = theirs.get(part).code(row);
            return code == 0 ? -1 : ours.get(part).find(theirs.get(part).text(code));
          };
      keys.add(key(ours.size(), ourCode));
      firstCodes.set(Math.max(0, ourCode.applyAsInt(0)));
    }
    ColumnSample first = ours.get(0);
    keepIf(
        row ->
            first.code(row) > 0
                && firstCodes.get(first.code(row))
                && keys.contains(key(ours.size(), part -> ours.get(part).code(row))));
  }

  private void keepIf(IntPredicate test) {
    BitSet passing = new BitSet();
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      if (test.test(row)) {
        passing.set(row);
      }
    }
    keep(passing);
  }

  private static long key(int parts, IntUnaryOperator code) {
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
