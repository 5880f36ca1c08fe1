package dev.plancast.internal.text;

import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.internal.storage.Varints;
import dev.plancast.internal.text.Trie.Match;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The paper's string index: a vector for each stored string of a column, found through a prefix
 * trie and a suffix trie. A string never seen takes the vector of its longest match. Immutable.
 */
public final class StringDictionary implements StringEncoder {

  /** The length of an entry's vector. An encoding adds how much of the operand was matched. */
  public static final int VECTOR_LENGTH = 15;

  /** The most columns of one dictionary, as a column's number is the first character of a key. */
  public static final int MAX_COLUMNS = Character.MAX_VALUE;

  private static final int FORMAT_VERSION = 1;
  private static final int AMBIGUOUS = -1;

  private final List<String> columns;
  private final byte[] vectors;
  private final Trie prefixes;
  private final Trie suffixes;
  private final Map<String, Integer> columnNumbers = new HashMap<>();

  /**
   * A string to store.
   *
   * @param column {@code table.column}
   * @param vector {@link #VECTOR_LENGTH} numbers from -1 to 1, each kept as a byte
   */
  public record Entry(String column, String text, boolean prefix, boolean suffix, float[] vector) {}

  private StringDictionary(List<String> columns, byte[] vectors, Trie prefixes, Trie suffixes) {
    this.columns = columns;
    this.vectors = vectors;
    this.prefixes = prefixes;
    this.suffixes = suffixes;
    for (int i = 0; i < columns.size(); i++) {
      String column = columns.get(i);
      columnNumbers.put(column, i);
      columnNumbers.merge(column.substring(column.indexOf('.') + 1), i, (a, b) -> AMBIGUOUS);
    }
  }

  /** Indexes entries. Of two with the same column and text, the first counts. */
  public static StringDictionary of(List<Entry> entries) {
    List<String> columns = entries.stream().map(Entry::column).distinct().sorted().toList();
    byte[] vectors = new byte[entries.size() * VECTOR_LENGTH];
    SortedMap<String, Integer> prefixes = new TreeMap<>();
    SortedMap<String, Integer> suffixes = new TreeMap<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      char column = (char) Collections.binarySearch(columns, entry.column());
      if (entry.prefix()) {
        prefixes.putIfAbsent(column + entry.text(), i);
      }
      if (entry.suffix()) {
        suffixes.putIfAbsent(column + backwards(entry.text()), i);
      }
      for (int d = 0; d < VECTOR_LENGTH; d++) {
        float clamped = Math.max(-1, Math.min(1, entry.vector()[d]));
        vectors[i * VECTOR_LENGTH + d] = (byte) Math.round(clamped * Byte.MAX_VALUE);
      }
    }
    return new StringDictionary(columns, vectors, Trie.of(prefixes), Trie.of(suffixes));
  }

  /** Returns the dictionary with only the entries that pass a test. */
  public StringDictionary filter(Predicate<Entry> test) {
    List<Entry> entries = new ArrayList<>();
    suffixes.forEach((key, number) -> entries.add(entry(key, number, false)));
    prefixes.forEach((key, number) -> entries.add(entry(key, number, true)));
    List<Entry> kept = entries.stream().filter(test).toList();
    return kept.size() == entries.size() ? this : of(kept);
  }

  private Entry entry(String key, int number, boolean prefix) {
    float[] vector = new float[VECTOR_LENGTH];
    for (int d = 0; d < VECTOR_LENGTH; d++) {
      vector[d] = (float) vectors[number * VECTOR_LENGTH + d] / Byte.MAX_VALUE;
    }
    String text = key.substring(1);
    return new Entry(
        columns.get(key.charAt(0)), prefix ? text : backwards(text), prefix, !prefix, vector);
  }

  @Override
  public int width() {
    return VECTOR_LENGTH + 1;
  }

  /** Writes the mean over the operand's keywords, in which one without a match counts as zeros. */
  @Override
  public void encode(String column, Operator operator, String operand, float[] out, int offset) {
    Arrays.fill(out, offset, offset + width(), 0);
    int number = columnNumbers.getOrDefault(column, AMBIGUOUS);
    if (number == AMBIGUOUS) {
      return;
    }
    List<Keyword> keywords = Keyword.of(operator, operand);
    float weight = 1f / keywords.size();
    for (Keyword keyword : keywords) {
      Match match = search((char) number, keyword, operator.ignoresCase());
      if (match.length() > 0) {
        for (int d = 0; d < VECTOR_LENGTH; d++) {
          out[offset + d] += weight * vectors[match.entry() * VECTOR_LENGTH + d] / Byte.MAX_VALUE;
        }
        out[offset + VECTOR_LENGTH] += weight * match.length() / keyword.text().length();
      }
    }
  }

  /** The paper's online searching. */
  private Match search(char column, Keyword keyword, boolean ignoreCase) {
    Match best = Match.NONE;
    if (keyword.atStart() || !keyword.atEnd()) {
      best = prefixes.longest(column, keyword.text(), ignoreCase);
    }
    if (keyword.atEnd() || !keyword.atStart()) {
      best = best.orLonger(suffixes.longest(column, backwards(keyword.text()), ignoreCase));
    }
    return best;
  }

  private static String backwards(String text) {
    return new StringBuilder(text).reverse().toString();
  }

  /** Returns the stored form: a version, the columns, the vectors and the two tries. */
  public byte[] toBytes() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Varints.write(out, FORMAT_VERSION);
    Varints.write(out, columns.size());
    columns.forEach(column -> Varints.writeText(out, column));
    Varints.writeBytes(out, vectors);
    prefixes.write(out);
    suffixes.write(out);
    return out.toByteArray();
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws ModelException if it is damaged or of another version
   */
  public static StringDictionary fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int version = Varints.read(in, 1, Integer.MAX_VALUE);
      if (version != FORMAT_VERSION) {
        throw new ModelException(
            "the string dictionary has format " + version + ", which is newer: upgrade plancast");
      }
      List<String> columns = new ArrayList<>();
      for (int left = Varints.read(in, 0, MAX_COLUMNS); left > 0; left--) {
        columns.add(Varints.readText(in));
      }
      byte[] vectors = Varints.readBytes(in);
      int entries = vectors.length / VECTOR_LENGTH;
      return new StringDictionary(columns, vectors, Trie.read(in, entries), Trie.read(in, entries));
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      throw new ModelException("the string dictionary is damaged: run plancast train again", e);
    }
  }
}
