package dev.plancast.training.text;

import static dev.plancast.internal.predicate.Operator.EQUAL;
import static dev.plancast.internal.predicate.Operator.LIKE;
import static dev.plancast.training.text.Snapshots.name;
import static dev.plancast.training.text.Snapshots.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringDictionary;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StringEmbeddingTest {

  private static final int FREQUENCY = StringDictionary.VECTOR_LENGTH - 1;
  private static final int MATCHED = StringDictionary.VECTOR_LENGTH;
  private static final List<String> TITLES = List.of("Dinosaurs", "Schlager", "Raptors", "Polka");
  private static final List<String> GENRES = List.of("nature", "music");
  private static final List<String> JOBS = List.of("ranger", "singer", "vet", "drummer");

  // Even movies are about nature and odd ones about music, in both tables.
  private static final Snapshot MOVIES =
      Snapshots.of(
          List.of(new JoinEdge(name("crew"), List.of("movie_id"), name("movies"), List.of("id"))),
          table(
              "movies",
              "id title genre",
              40,
              i -> List.of("" + i, TITLES.get(i % 4) + " " + i, GENRES.get(i % 2))),
          table(
              "crew",
              "movie_id job",
              400,
              i -> List.of("" + i % 40, JOBS.get(i % 2 + 2 * (i / 40 % 2)))));
  private static final List<StringOperand> WORKLOAD =
      List.of(new StringOperand(name("movies"), "title", LIKE, "Dinos%"));
  private static final StringDictionary DICTIONARY =
      StringEmbedding.train(MOVIES, WORKLOAD, true, 1);

  @Test
  void stringsOfLikeRowsLieCloser() {
    float[] dinosaurs = title("Dinos%");
    assertThat(cosine(dinosaurs, title("Rapto%")))
        .isGreaterThan(cosine(dinosaurs, title("Schla%")) + 0.1);
  }

  @Test
  void keysDrawTheStringsOfJoinedRowsTogether() {
    float[] nature = encode(DICTIONARY, "movies.genre", EQUAL, "nature");
    assertThat(cosine(nature, encode(DICTIONARY, "crew.job", EQUAL, "ranger")))
        .isGreaterThan(cosine(nature, encode(DICTIONARY, "crew.job", EQUAL, "singer")) + 0.1);
  }

  @Test
  void patternThatMatchesNoSampledRowTakesItsLongestMatch() {
    float[] unseen = title("Dinoserama%");
    assertThat(cosine(unseen, title("Dinos%"))).isGreaterThan(0.999);
    assertThat(unseen[MATCHED]).isEqualTo(0.5f);
  }

  @Test
  void commonerStringSaysSo() {
    assertThat(title("Dinos%")[FREQUENCY]).isGreaterThan(title("Dinosaurs 12")[FREQUENCY]);
  }

  @Test
  void withoutRulesOnlyWholeValuesAreStored() {
    StringDictionary values = StringEmbedding.train(MOVIES, WORKLOAD, false, 1);
    assertThat(encode(values, "movies.title", EQUAL, "Polka 3")[MATCHED]).isOne();
    assertThat(encode(values, "movies.title", LIKE, "Dinos%")).containsOnly(0);
  }

  @Test
  void withoutALogRulesComeFromTheData() {
    StringDictionary derived = StringEmbedding.train(MOVIES, List.of(), true, 1);
    assertThat(encode(derived, "movies.title", LIKE, "Pol%")[MATCHED]).isOne();
  }

  @Test
  void seedDecidesTheBytes() {
    assertThat(DICTIONARY.toBytes())
        .isEqualTo(StringEmbedding.train(MOVIES, WORKLOAD, true, 1).toBytes())
        .isNotEqualTo(StringEmbedding.train(MOVIES, WORKLOAD, true, 2).toBytes());
  }

  @Test
  void emptySnapshotGivesAnEmptyDictionary() {
    StringDictionary empty = StringEmbedding.train(Snapshot.EMPTY, WORKLOAD, true, 1);
    assertThat(encode(empty, "movies.title", LIKE, "Dinos%")).containsOnly(0);
  }

  @Test
  void uniqueValuesFillNoMoreThanTheBudgetAndLeaveRoomForOthers() {
    Random random = new Random(1);
    Snapshot hashes =
        Snapshots.of(
            List.of(),
            table("files", "hash", 20_000, i -> List.of(new BigInteger(300, random).toString(32))),
            table("kinds", "kind", 1, i -> List.of("rare")));
    StringDictionary full = StringEmbedding.train(hashes, List.of(), false, 1);
    assertThat(full.toBytes().length)
        .isBetween(StringEmbedding.MAX_BYTES / 2, StringEmbedding.MAX_BYTES);
    assertThat(encode(full, "kinds.kind", EQUAL, "rare")[MATCHED]).isOne();
  }

  private static float[] title(String pattern) {
    return encode(DICTIONARY, "movies.title", LIKE, pattern);
  }

  private static float[] encode(StringDictionary in, String column, Operator op, String operand) {
    float[] out = new float[in.width()];
    in.encode(column, op, operand, out, 0);
    return out;
  }

  private static double cosine(float[] a, float[] b) {
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  }

  private static double dot(float[] a, float[] b) {
    return IntStream.range(0, FREQUENCY).mapToDouble(d -> a[d] * b[d]).sum();
  }
}
