package dev.plancast.training.text;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns sampled rows into sentences of numbered words: a row's terms and its keys. Rows that join
 * share a key's word, which draws the strings of different tables together. For one thread.
 */
final class Sentences {

  /** Bounds the memory of the vectors that are trained and then dropped. */
  private static final int MAX_KEY_WORDS = 200_000;

  private final KeyColumns keys;
  private final Map<DictionaryTerm, Integer> termWords = new HashMap<>();
  private final Map<KeyValue, Integer> keyWords = new HashMap<>();
  private final List<int[]> sentences = new ArrayList<>();

  private record KeyValue(KeyColumns.Key key, String value) {}

  /** Starts with no sentences. A term's word is its index, and other terms are left out. */
  Sentences(List<DictionaryTerm> terms, KeyColumns keys) {
    this.keys = keys;
    terms.forEach(term -> termWords.put(term, termWords.size()));
  }

  List<int[]> all() {
    return sentences;
  }

  int vocabulary() {
    return termWords.size() + keyWords.size();
  }

  /** Adds the rows of a table, given the terms of its columns of strings. */
  void add(TableSample sample, List<ColumnTerms> columns) {
    Map<ColumnSample, KeyColumns.Key> keyColumns = new LinkedHashMap<>();
    for (ColumnSample column : sample.columns()) {
      keys.keyOf(sample.table().name(), column.name())
          .ifPresent(key -> keyColumns.put(column, key));
    }
    TextColumn first = columns.get(0).column();
    for (int index = 0; index < first.rows(); index++) {
      int row = first.row(index);
      int[] words = IntStream.concat(termWords(columns, row), keyWords(keyColumns, row)).toArray();
      if (words.length > 1) {
        sentences.add(words);
      }
    }
  }

  private IntStream termWords(List<ColumnTerms> columns, int row) {
    return columns.stream()
        .flatMap(column -> column.inRow(row).stream())
        .mapToInt(term -> termWords.getOrDefault(term, -1))
        .filter(word -> word >= 0);
  }

  private IntStream keyWords(Map<ColumnSample, KeyColumns.Key> columns, int row) {
    IntStream.Builder words = IntStream.builder();
    columns.forEach(
        (column, key) -> {
          if (column.code(row) > 0) {
            KeyValue value = new KeyValue(key, column.text(column.code(row)));
            if (keyWords.size() < MAX_KEY_WORDS) {
              keyWords.putIfAbsent(value, vocabulary());
            }
            words.add(keyWords.getOrDefault(value, -1));
          }
        });
    return words.build().filter(word -> word >= 0);
  }
}
