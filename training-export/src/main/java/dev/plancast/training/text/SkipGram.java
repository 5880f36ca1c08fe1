package dev.plancast.training.text;

import java.util.List;
import java.util.SplittableRandom;

/**
 * Skip-gram with negative sampling (Mikolov et al., 2013). A row has no word order, so a word's
 * context is its whole sentence. For one thread, which keeps the result the same for a seed.
 */
final class SkipGram {

  private static final int MAX_PAIRS = 2_000_000;
  private static final int PAIRS_PER_OCCURRENCE = 50;
  private static final int NEGATIVES = 4;
  private static final int NOISE_TABLE_SIZE = 1 << 18;
  private static final float FIRST_RATE = 0.1f;
  private static final int SIGMOID_RANGE = 6;
  private static final int SIGMOID_STEPS_PER_UNIT = 64;
  private static final float[] SIGMOID = sigmoidTable();

  private final int dimensions;
  private final float[] words;
  private final float[] contexts;
  private final float[] change;

  private SkipGram(int vocabulary, int dimensions, SplittableRandom random) {
    this.dimensions = dimensions;
    words = new float[vocabulary * dimensions];
    contexts = new float[words.length];
    change = new float[dimensions];
    for (int i = 0; i < words.length; i++) {
      words[i] = (random.nextFloat() - 0.5f) / dimensions;
    }
  }

  /**
   * Returns the vectors of words 0 to {@code vocabulary - 1}, one after another.
   *
   * @param sentences each of two words or more
   */
  static float[] train(List<int[]> sentences, int vocabulary, int dimensions, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SkipGram model = new SkipGram(vocabulary, dimensions, random);
    int[] noise = noiseTable(sentences, vocabulary);
    long occurrences = sentences.stream().mapToLong(sentence -> sentence.length).sum();
    long pairs = Math.min(MAX_PAIRS, PAIRS_PER_OCCURRENCE * occurrences);
    for (long pair = 0; pair < pairs; pair++) {
      int[] sentence = sentences.get(random.nextInt(sentences.size()));
      int first = random.nextInt(sentence.length);
      int second = (first + 1 + random.nextInt(sentence.length - 1)) % sentence.length;
      float rate = FIRST_RATE * (pairs - pair) / pairs;
      model.compare(sentence[first], sentence[second], 1, rate);
      for (int i = 0; i < NEGATIVES; i++) {
        model.compare(sentence[first], noise[random.nextInt(noise.length)], 0, rate);
      }
      model.move(sentence[first]);
    }
    return model.words;
  }

  /** Moves the context towards the label, and notes how the word should move. */
  private void compare(int word, int context, int label, float rate) {
    int w = word * dimensions;
    int c = context * dimensions;
    float score = 0;
    for (int d = 0; d < dimensions; d++) {
      score += words[w + d] * contexts[c + d];
    }
    int step = (int) ((score + SIGMOID_RANGE) * SIGMOID_STEPS_PER_UNIT);
    float error = rate * (label - SIGMOID[Math.max(0, Math.min(SIGMOID.length - 1, step))]);
    for (int d = 0; d < dimensions; d++) {
      change[d] += error * contexts[c + d];
      contexts[c + d] += error * words[w + d];
    }
  }

  private void move(int word) {
    for (int d = 0; d < dimensions; d++) {
      words[word * dimensions + d] += change[d];
      change[d] = 0;
    }
  }

  /** Lists each word in proportion to its count to the power of 3/4. */
  private static int[] noiseTable(List<int[]> sentences, int vocabulary) {
    double[] upTo = new double[vocabulary];
    for (int[] sentence : sentences) {
      for (int word : sentence) {
        upTo[word]++;
      }
    }
    double total = 0;
    for (int word = 0; word < vocabulary; word++) {
      total += StrictMath.pow(upTo[word], 0.75);
      upTo[word] = total;
    }
    int[] table = new int[NOISE_TABLE_SIZE];
    int at = 0;
    for (int word = 0; word < vocabulary; word++) {
      while (at < table.length && at * total < upTo[word] * table.length) {
        table[at++] = word;
      }
    }
    return table;
  }

  private static float[] sigmoidTable() {
    float[] table = new float[2 * SIGMOID_RANGE * SIGMOID_STEPS_PER_UNIT];
    for (int i = 0; i < table.length; i++) {
      double score = (i + 0.5) / SIGMOID_STEPS_PER_UNIT - SIGMOID_RANGE;
      table[i] = (float) (1 / (1 + StrictMath.exp(-score)));
    }
    return table;
  }
}
