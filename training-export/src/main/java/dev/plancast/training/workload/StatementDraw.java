package dev.plancast.training.workload;

import dev.plancast.internal.sql.SqlMask;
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

  /** Hashes a statement without its spaces, its values and the commas of their lists. */
  private static int shape(String sql) {
    // Quoted names are part of a shape, so their quotes go before the strings are masked.
    String mask = SqlMask.of(sql.replace('"', ' '));
    int hash = 0;
    boolean inValues = false;
    boolean inWord = false;
    for (int i = 0; i < mask.length(); i++) {
      char c = mask.charAt(i);
      boolean space = Character.isWhitespace(c);
      inValues =
          (!inWord && (c == '\'' || c == '-' || Character.isDigit(c)))
              || (inValues && (space || c == '.' || c == ','));
      inWord = !inValues && (Character.isLetterOrDigit(c) || c == '_' || c == '$');
      hash = inValues || space ? hash : 31 * hash + c;
    }
    return hash;
  }
}
