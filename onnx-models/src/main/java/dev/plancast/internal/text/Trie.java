package dev.plancast.internal.text;

import dev.plancast.internal.storage.Varints;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SortedMap;
import java.util.function.ObjIntConsumer;

/**
 * Maps strings to entry numbers, and finds the longest that starts a text. Nodes lie in three
 * arrays in level order, so a node's children are neighbours and cost no object. Immutable.
 */
final class Trie {

  /** Bounds the search, and so its stack. */
  static final int MAX_KEY_LENGTH = 256;

  private static final int NO_ENTRY = -1;

  private final char[] labels;
  private final int[] firstChild;
  private final int[] entries;

  /** A key that starts the text. No match has length 0. */
  record Match(int entry, int length) {

    static final Match NONE = new Match(NO_ENTRY, 0);

    Match orLonger(Match other) {
      return other.length > length ? other : this;
    }
  }

  /** The sorted keys that share their first {@code depth} characters. */
  private record Range(int from, int to, int depth) {}

  private Trie(char[] labels, int[] firstChild, int[] entries) {
    this.labels = labels;
    this.firstChild = firstChild;
    this.entries = entries;
  }

  static Trie of(SortedMap<String, Integer> entryByKey) {
    String[] keys = entryByKey.keySet().toArray(String[]::new);
    int[] values = entryByKey.values().stream().mapToInt(Integer::intValue).toArray();
    int most = 1 + Arrays.stream(keys).mapToInt(String::length).sum();
    char[] labels = new char[most];
    int[] firstChild = new int[most + 1];
    int[] entries = new int[most];
    Queue<Range> waiting = new ArrayDeque<>();
    waiting.add(new Range(0, keys.length, 0));
    int size = 1;
    for (int node = 0; node < size; node++) {
      Range range = waiting.remove();
      int at = range.from();
      boolean ends = at < range.to() && keys[at].length() == range.depth();
      entries[node] = ends ? values[at++] : NO_ENTRY;
      firstChild[node] = size;
      while (at < range.to()) {
        int from = at;
        labels[size] = keys[at].charAt(range.depth());
        while (at < range.to() && keys[at].charAt(range.depth()) == labels[size]) {
          at++;
        }
        waiting.add(new Range(from, at, range.depth() + 1));
        size++;
      }
    }
    firstChild[size] = size;
    return new Trie(
        Arrays.copyOf(labels, size),
        Arrays.copyOf(firstChild, size + 1),
        Arrays.copyOf(entries, size));
  }

  /** Finds the longest key that is {@code branch} and then a start of the text. */
  Match longest(char branch, String text, boolean ignoreCase) {
    return below(child(0, branch), text, 0, ignoreCase);
  }

  private Match below(int node, String text, int depth, boolean ignoreCase) {
    if (node < 0) {
      return Match.NONE;
    }
    Match best = entries[node] == NO_ENTRY ? Match.NONE : new Match(entries[node], depth);
    if (depth == Math.min(text.length(), MAX_KEY_LENGTH)) {
      return best;
    }
    char next = text.charAt(depth);
    char upper = ignoreCase ? Character.toUpperCase(next) : next;
    char lower = ignoreCase ? Character.toLowerCase(next) : next;
    best = best.orLonger(below(child(node, upper), text, depth + 1, ignoreCase));
    return upper == lower
        ? best
        : best.orLonger(below(child(node, lower), text, depth + 1, ignoreCase));
  }

  /** Hands over each key and its entry. A parent lies before its children, so one pass does. */
  void forEach(ObjIntConsumer<String> action) {
    String[] keys = new String[labels.length];
    Arrays.fill(keys, "");
    for (int node = 0; node < labels.length; node++) {
      for (int child = firstChild[node]; child < firstChild[node + 1]; child++) {
        keys[child] = keys[node] + labels[child];
      }
      if (entries[node] != NO_ENTRY && node > 0) {
        action.accept(keys[node], entries[node]);
      }
    }
  }

  private int child(int node, char label) {
    return Arrays.binarySearch(labels, firstChild[node], firstChild[node + 1], label);
  }

  void write(ByteArrayOutputStream out) {
    Varints.write(out, labels.length);
    for (int node = 0; node < labels.length; node++) {
      boolean ends = entries[node] != NO_ENTRY;
      Varints.write(out, labels[node]);
      Varints.write(out, 2 * (firstChild[node + 1] - firstChild[node]) + (ends ? 1 : 0));
      if (ends) {
        Varints.write(out, entries[node]);
      }
    }
  }

  /** Reads what {@link #write} wrote. Every index is checked, so no lookup can fail later. */
  static Trie read(ByteBuffer in, int entryCount) {
    int size = Varints.read(in, 1, in.remaining());
    Trie trie = new Trie(new char[size], new int[size + 1], new int[size]);
    trie.firstChild[0] = 1;
    for (int node = 0; node < size; node++) {
      trie.labels[node] = (char) Varints.read(in, 0, Character.MAX_VALUE);
      int shape = Varints.read(in, 0, 2 * (size - trie.firstChild[node]) + 1);
      trie.firstChild[node + 1] = trie.firstChild[node] + shape / 2;
      trie.entries[node] = shape % 2 == 0 ? NO_ENTRY : Varints.read(in, 0, entryCount - 1);
    }
    return trie;
  }
}
