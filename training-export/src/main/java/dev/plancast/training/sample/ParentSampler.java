package dev.plancast.training.sample;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.ColumnSample;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Adds to the samples the rows that sampled rows refer to, and the rows that those refer to. They
 * have no weight, since they had no known chance. For one thread.
 */
final class ParentSampler {
  /** A table that refers to itself takes a round for each level. */
  private static final int MOST_ROUNDS = 32;

  private final TableReader tables;
  private final Map<TableName, SampledRows> samples;
  private final Map<TableName, TableProfile> profiles;
  private final Instant deadline;

  private double bytesLeft;

  /** For each join, how many of the child's rows have had their parents looked up. */
  private final Map<JoinEdge, Integer> done = new HashMap<>();

  private final Set<JoinEdge> indexed = new HashSet<>();

  ParentSampler(
      TableReader tables,
      Map<TableName, SampledRows> samples,
      Map<TableName, TableProfile> profiles,
      double bytes,
      Instant deadline) {
    this.tables = tables;
    this.samples = samples;
    this.profiles = profiles;
    this.deadline = deadline;
    this.bytesLeft = bytes;
  }

  /**
   * Follows joins to a unique key, which is on the right, while there is space and time.
   *
   * @return those along which each row with a weight now has its parent, or in a table that refers
   *     to itself all its ancestors
   */
  List<JoinEdge> follow(List<JoinEdge> joins) throws SQLException {
    List<JoinEdge> followed = new ArrayList<>();
    for (JoinEdge join : joins) {
      if (join.left().equals(join.right()) ? followToRoots(join) : follow(join)) {
        followed.add(join);
      }
    }
    List<JoinEdge> open = new ArrayList<>(followed);
    for (int round = 1; round < MOST_ROUNDS; round++) {
      for (JoinEdge join : List.copyOf(open)) {
        if (!follow(join)) {
          open.remove(join);
        }
      }
    }
    return followed;
  }

  /**
   * A recursive query is counted along these ancestors, so some of them would be worse than none.
   */
  private boolean followToRoots(JoinEdge join) throws SQLException {
    boolean followed = true;
    for (int round = 0; followed && round < MOST_ROUNDS; round++) {
      followed = follow(join);
    }
    return followed;
  }

  private boolean follow(JoinEdge join) throws SQLException {
    SampledRows child = samples.get(join.left());
    SampledRows parent = samples.get(join.right());
    TableProfile profile = profiles.get(join.right());
    if (child == null || parent == null || profile == null || parent.complete) {
      return false;
    }
    int[] childKey = child.positions(join.leftColumns());
    int[] parentKey = parent.positions(join.rightColumns());
    int from = Objects.requireNonNullElse(done.put(join, child.rows.size()), 0);
    if (childKey.length == 0 || parentKey.length == 0 || from == child.rows.size()) {
      return from > 0;
    }
    Set<List<String>> present = keys(parent.rows, parentKey);
    List<List<String>> missing =
        new ArrayList<>(keys(child.rows.subList(from, child.rows.size()), childKey));
    missing.removeIf(present::contains);
    KeyProbe probe = new KeyProbe(child.table, join.leftColumns(), parent, join.rightColumns(), 1);
    if (missing.size() * profile.rowBytes() > bytesLeft
        || parent.rows.size() + missing.size() > ColumnSample.MAX_ROWS
        || (!missing.isEmpty() && !isIndexed(join, probe, parent))) {
      return false;
    }
    for (int i = 0; i < missing.size(); i += KeyProbe.KEYS_AT_ONCE) {
      List<List<String>> keys =
          missing.subList(i, Math.min(missing.size(), i + KeyProbe.KEYS_AT_ONCE));
      List<SampledRows.Row> found =
          tables
              .lookUp(
                  parent.table,
                  deadline,
                  (transaction, source) -> {
                    List<SampledRows.Row> rows = new ArrayList<>();
                    probe.read(
                        transaction,
                        source,
                        keys,
                        (key, row) -> rows.add(parent.read(SampledRows.REFERRED, row)));
                    return rows;
                  })
              .orElse(null);
      if (found == null) {
        return false;
      }
      // Equal keys may print differently in two tables, as 1.0 and 1 do.
      found.stream()
          .filter(row -> present.add(SampledRows.key(row, parentKey)))
          .forEach(parent.rows::add);
      bytesLeft -= found.size() * profile.rowBytes();
    }
    return true;
  }

  private boolean isIndexed(JoinEdge join, KeyProbe probe, SampledRows parent) throws SQLException {
    if (!indexed.contains(join)
        && tables.lookUp(parent.table, deadline, probe::isIndexed).orElse(false)) {
      indexed.add(join);
    }
    return indexed.contains(join);
  }

  /** Returns the distinct keys of some rows, in their order and without those that hold a NULL. */
  static Set<List<String>> keys(List<SampledRows.Row> rows, int[] positions) {
    Set<List<String>> keys = new LinkedHashSet<>();
    rows.forEach(row -> keys.add(SampledRows.key(row, positions)));
    keys.remove(List.of());
    return keys;
  }
}
