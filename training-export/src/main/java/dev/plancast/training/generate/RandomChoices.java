package dev.plancast.training.generate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** The generator's seeded choices. For one thread. */
record RandomChoices(RandomGenerator source) {

  boolean chance(double probability) {
    return source.nextDouble() < probability;
  }

  /** Returns a whole number from one bound to the other, both included. */
  int between(int low, int high) {
    return source.nextInt(low, high + 1);
  }

  /** Returns a number between two positive ones, with each order of magnitude equally likely. */
  double logUniform(double low, double high) {
    return low * Math.pow(high / low, source.nextDouble());
  }

  int wholeLogUniform(double low, double high) {
    return (int) Math.min(Integer.MAX_VALUE, Math.round(logUniform(low, high)));
  }

  /** Returns an index, each as often as its weight says. */
  int index(double... weights) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    double point = source.nextDouble() * total;
    for (int i = 0; i < weights.length - 1; i++) {
      point -= weights[i];
      if (point < 0) {
        return i;
      }
    }
    return weights.length - 1;
  }

  <T> T pick(List<T> choices) {
    return choices.get(source.nextInt(choices.size()));
  }

  <T> T pick(List<T> choices, ToDoubleFunction<T> weight) {
    return choices.get(index(choices.stream().mapToDouble(weight).toArray()));
  }
}
