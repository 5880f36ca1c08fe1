package dev.plancast.training.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringDictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;

/** The paper's string embedding: rules extract substrings, and skip-gram gives them vectors. */
public final class StringEmbedding {

  /** The most bytes that the strings and their vectors take in the stored dictionary. */
  static final int MAX_BYTES = 3_000_000;

  /** The vector's last place holds how common the string is, which skip-gram barely shows. */
  private static final int DIMENSIONS = StringDictionary.VECTOR_LENGTH - 1;

  /** Brings nearly all of skip-gram's numbers between -1 and 1. */
  private static final float SCALE = 0.4f;

  /** The share of rows that is stored as 0. All rows are 1, on a log scale. */
  private static final double RAREST_SHARE = 1e-5;

  private record Ranked(TextColumn column, DictionaryTerm term, int rank) {}

  private StringEmbedding() {}

  /**
   * Builds the dictionary from a snapshot's samples. The same arguments give the same bytes.
   *
   * @param workload what selects the rules; only strings that occur in the samples are stored
   * @param rules whether to store substrings, or whole values alone
   */
  public static StringDictionary train(
      Snapshot snapshot, List<StringOperand> workload, boolean rules, long seed) {
    List<ColumnTerms> columns =
        TextColumn.of(snapshot, workload).stream()
            .limit(StringDictionary.MAX_COLUMNS)
            .map(
                column -> new ColumnTerms(column, rules ? ColumnRules.of(column).all() : List.of()))
            .toList();
    List<Ranked> kept = withinBudget(columns);
    Sentences sentences =
        new Sentences(kept.stream().map(Ranked::term).toList(), new KeyColumns(snapshot.catalog()));
    columns.stream()
        .collect(groupingBy(terms -> terms.column().table(), LinkedHashMap::new, toList()))
        .forEach((table, terms) -> sentences.add(snapshot.sample(table).orElseThrow(), terms));
    float[] vectors = SkipGram.train(sentences.all(), sentences.vocabulary(), DIMENSIONS, seed);

    List<StringDictionary.Entry> entries = new ArrayList<>();
    for (int word = 0; word < kept.size(); word++) {
      int from = word * DIMENSIONS;
      entries.add(entry(kept.get(word), Arrays.copyOfRange(vectors, from, from + DIMENSIONS)));
    }
    return StringDictionary.of(entries);
  }

  /** Lets the columns take turns, so that one of unique values can't crowd out the others. */
  private static List<Ranked> withinBudget(List<ColumnTerms> columns) {
    List<Ranked> all = new ArrayList<>();
    for (ColumnTerms column : columns) {
      List<DictionaryTerm> terms = column.ranked();
      for (int rank = 0; rank < terms.size(); rank++) {
        all.add(new Ranked(column.column(), terms.get(rank), rank));
      }
    }
    all.sort(Comparator.comparingInt(Ranked::rank));
    int count = 0;
    for (int left = MAX_BYTES; count < all.size(); count++) {
      left -= storedBytes(all.get(count).term());
      if (left < 0) {
        break;
      }
    }
    return all.subList(0, count);
  }

  /** Counts as if the term shared no node: a label and a shape for each, and an entry number. */
  private static int storedBytes(DictionaryTerm term) {
    int path = term.text().getBytes(UTF_8).length + term.text().length() + 3;
    return StringDictionary.VECTOR_LENGTH + (term.prefix() ? path : 0) + (term.suffix() ? path : 0);
  }

  private static StringDictionary.Entry entry(Ranked ranked, float[] learned) {
    DictionaryTerm term = ranked.term();
    float[] vector = new float[StringDictionary.VECTOR_LENGTH];
    for (int d = 0; d < DIMENSIONS; d++) {
      vector[d] = SCALE * learned[d];
    }
    double share = (double) term.rows() / ranked.column().rows();
    vector[DIMENSIONS] = (float) (1 - StrictMath.log(share) / StrictMath.log(RAREST_SHARE));
    return new StringDictionary.Entry(
        ranked.column().key(), term.text(), term.prefix(), term.suffix(), vector);
  }
}
