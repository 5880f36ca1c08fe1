package dev.plancast.internal.feature;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tables, indexes and columns that a model has met. Immutable. */
public final class Vocabulary {

  /** The number of padding, and of every name that isn't here. */
  public static final int UNKNOWN = 0;

  private final List<String> names;
  private final Map<String, Integer> numbers = new HashMap<>();

  public Vocabulary(List<String> names) {
    this.names = List.copyOf(names);
    for (int i = 0; i < names.size(); i++) {
      numbers.put(names.get(i), i + 1);
    }
  }

  public List<String> names() {
    return names;
  }

  /** Returns one more than the highest number. */
  public int size() {
    return names.size() + 1;
  }

  int number(String name) {
    return numbers.getOrDefault(name, UNKNOWN);
  }
}
