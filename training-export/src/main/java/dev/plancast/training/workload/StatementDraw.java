package dev.plancast.training.workload;

import dev.plancast.internal.sql.SqlTokens;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Keeps a bounded number of a log's distinct statements. Room is made at the expense of the shape
 * that has most, so that a million key lookups can't crowd out a rare report. For one thread.
 */
final class StatementDraw {

  private static final long MAX_CHARACTERS = 30_000_000;

  /** A hash gives an order that is as good as random, and the same for any order of the log. */
  private static final Comparator<String> SHUFFLED =
      Comparator.comparingInt((String sql) -> sql.hashCode() * 0x9E3779B9)
          .thenComparing(Comparator.naturalOrder());

  private final int limit;
  private final Map<Integer, TreeSet<String>> byShape = new HashMap<>();
  private final TreeSet<TreeSet<String>> bySize =
      new TreeSet<>(
          Comparator.comparingInt((TreeSet<String> shape) -> shape.size())
              .thenComparing(TreeSet::last, SHUFFLED));
  private int size;
  private long characters;

  StatementDraw(int limit) {
    this.limit = limit;
  }

  void add(String sql) {
    TreeSet<String> shape = byShape.computeIfAbsent(shape(sql), key -> new TreeSet<>(SHUFFLED));
    if (shape.contains(sql)) {
      return;
    }
    if (!shape.isEmpty()) {
      bySize.remove(shape);
    }
    shape.add(sql);
    bySize.add(shape);
    size++;
    characters += sql.length();
    while (size > limit || characters > MAX_CHARACTERS) {
      dropOne();
    }
  }

  List<String> statements() {
    return bySize.stream().flatMap(TreeSet::stream).sorted(SHUFFLED).toList();
  }

  private void dropOne() {
    TreeSet<String> largest = bySize.last();
    bySize.remove(largest);
    String dropped = largest.last();
    largest.remove(dropped);
    size--;
    characters -= dropped.length();
    if (largest.isEmpty()) {
      byShape.remove(shape(dropped));
    } else {
      bySize.add(largest);
    }
  }

  private static int shape(String sql) {
    return SqlTokens.of(sql).shape().hashCode();
  }
}
