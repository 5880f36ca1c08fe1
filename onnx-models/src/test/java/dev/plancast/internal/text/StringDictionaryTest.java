package dev.plancast.internal.text;

import static dev.plancast.internal.predicate.Operator.EQUAL;
import static dev.plancast.internal.predicate.Operator.ILIKE;
import static dev.plancast.internal.predicate.Operator.LIKE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.internal.text.StringDictionary.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StringDictionaryTest {

  private static final String TITLE = "movies.title";

  // Each entry's vector is 1 at its own place, so an encoding shows which entries were found.
  private final StringDictionary dictionary =
      StringDictionary.of(
          List.of(
              entry(TITLE, "D", true, false, 0),
              entry(TITLE, "Din", true, false, 1),
              entry(TITLE, "saur", false, true, 2),
              entry(TITLE, "é😀", true, true, 3),
              entry("movies.note", "Din", true, true, 4),
              entry("cast.note", "Din", true, true, 5)));

  @Test
  void unseenPrefixTakesItsLongestStoredPrefix() {
    assertThat(encode(TITLE, LIKE, "Dino%")).isEqualTo(vector(1, 0.75f));
    assertThat(encode(TITLE, LIKE, "Di%")).isEqualTo(vector(0, 0.5f));
  }

  @Test
  void anchoredPatternSearchesOnlyItsOwnEnd() {
    assertThat(encode(TITLE, LIKE, "%Dinosaur")).isEqualTo(vector(2, 0.5f));
    assertThat(encode(TITLE, LIKE, "Dinosaur%")).isEqualTo(vector(1, 0.375f));
    assertThat(encode(TITLE, LIKE, "%Din")).containsOnly(0);
  }

  @Test
  void otherSearchesTakeTheLongerOfPrefixAndSuffix() {
    assertThat(encode(TITLE, EQUAL, "Dinosaur")).isEqualTo(vector(2, 0.5f));
    assertThat(encode(TITLE, LIKE, "%Dine%")).isEqualTo(vector(1, 0.75f));
  }

  @Test
  void onlyIlikeIgnoresCase() {
    assertThat(encode(TITLE, ILIKE, "dIN%")).isEqualTo(vector(1, 1));
    assertThat(encode(TITLE, ILIKE, "%É😀")).isEqualTo(vector(3, 1));
    assertThat(encode(TITLE, LIKE, "din%")).containsOnly(0);
  }

  @Test
  void severalKeywordsAreAveraged() {
    assertThat(encode(TITLE, LIKE, "Din%saur")).startsWith(0, 0.5f, 0.5f, 0).endsWith(1);
  }

  @Test
  void columnsKeepTheirOwnStringsAndABareNameMustBeUnique() {
    assertThat(encode("cast.note", EQUAL, "Din")).isEqualTo(vector(5, 1));
    assertThat(encode("title", EQUAL, "Din")).isEqualTo(vector(1, 1));
    assertThat(encode("note", EQUAL, "Din")).containsOnly(0);
    assertThat(encode("other.title", EQUAL, "Din")).containsOnly(0);
  }

  @Test
  void storedTrieFindsWhatASearchOfAllKeysFinds() {
    Random random = new Random(1);
    List<String> keys = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      keys.add(Integer.toString(random.nextInt(2_000), 3));
    }
    List<Entry> entries = keys.stream().map(key -> entry(TITLE, key, true, false, 0)).toList();
    StringDictionary stored = StringDictionary.fromBytes(StringDictionary.of(entries).toBytes());
    float[] out = new float[stored.width()];
    for (int i = 0; i < 2_000; i++) {
      String text = Integer.toString(random.nextInt(9_000), 3);
      int longest = keys.stream().filter(text::startsWith).mapToInt(String::length).max().orElse(0);
      stored.encode(TITLE, LIKE, text + "%", out, 0);
      assertThat(out).as(text).endsWith((float) longest / text.length());
    }
  }

  @Test
  void emptyDictionaryIsStoredAndEncodesZeros() {
    float[] out = vector(0, 1);
    StringDictionary.fromBytes(StringDictionary.of(List.of()).toBytes())
        .encode(TITLE, EQUAL, "Din", out, 0);
    assertThat(out).containsOnly(0);
  }

  @Test
  void newerFormatAsksForAnUpgrade() {
    byte[] bytes = dictionary.toBytes();
    bytes[0]++;
    assertThatThrownBy(() -> StringDictionary.fromBytes(bytes))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("upgrade plancast");
  }

  @Test
  void damagedBytesAreRefusedOrSafeToSearch() {
    byte[] whole = dictionary.toBytes();
    Random random = new Random(1);
    for (int i = 0; i < 20 * whole.length; i++) {
      byte[] cut = Arrays.copyOf(whole, i % whole.length);
      assertThatThrownBy(() -> StringDictionary.fromBytes(cut)).isInstanceOf(ModelException.class);
      byte[] changed = whole.clone();
      changed[i % whole.length] = (byte) random.nextInt();
      Throwable thrown =
          catchThrowable(
              () ->
                  StringDictionary.fromBytes(changed)
                      .encode(TITLE, ILIKE, "%dinosaur%", vector(0, 0), 0));
      assertThat(thrown == null || thrown instanceof ModelException).as("%s", thrown).isTrue();
    }
  }

  private float[] encode(String column, Operator operator, String operand) {
    float[] out = new float[dictionary.width() + 1];
    Arrays.fill(out, 9);
    StringDictionary.fromBytes(dictionary.toBytes()).encode(column, operator, operand, out, 1);
    return Arrays.copyOfRange(out, 1, out.length);
  }

  private static Entry entry(String column, String text, boolean prefix, boolean suffix, int at) {
    float[] vector = Arrays.copyOf(vector(at, 0), StringDictionary.VECTOR_LENGTH);
    return new Entry(column, text, prefix, suffix, vector);
  }

  private static float[] vector(int at, float matched) {
    float[] vector = new float[StringDictionary.VECTOR_LENGTH + 1];
    vector[at] = 1;
    vector[StringDictionary.VECTOR_LENGTH] = matched;
    return vector;
  }
}
