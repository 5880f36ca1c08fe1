package dev.plancast.training.privacy;

import dev.plancast.internal.function.Json;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Takes the private values out of one column's {@code jsonb} documents. For one thread. */
final class Documents {

  /** An object is keyed by data, such as user names, if its path has more keys than this. */
  private static final int MOST_FIELD_NAMES = 200;

  // A path is the keys that lead to a value. An array's elements have the array's own path.
  private final Map<List<String>, Map<String, Integer>> strings = new HashMap<>();
  private final Map<List<String>, Map<String, Integer>> keys = new HashMap<>();
  private final Predicate<String> searched;
  private final SortedSet<String> hidden = new TreeSet<>();

  /**
   * Studies a column's documents.
   *
   * @param rows how many sampled rows hold each document
   * @param searched tells whether the workload searches the field of this name by pattern
   */
  Documents(Map<String, Integer> rows, Predicate<String> searched) {
    this.searched = searched;
    rows.forEach(
        (text, count) -> Json.read(text).ifPresent(value -> count(value, List.of(), count)));
    strings
        .values()
        .removeIf(
            values ->
                !Sensitive.areNearlyUnique(values) && !Sensitive.areAddresses(values.keySet()));
    keys.values()
        .removeIf(
            names -> names.size() <= MOST_FIELD_NAMES && !Sensitive.areAddresses(names.keySet()));
  }

  String withoutPrivateValues(String document) {
    return Json.print(
        Json.read(document).map(value -> prune(value, List.of())).orElseGet(() -> hide(List.of())));
  }

  /** Returns the paths at which values have been left out so far, with dots between their keys. */
  SortedSet<String> hiddenPaths() {
    return hidden;
  }

  private void count(Object value, List<String> path, int rows) {
    if (value instanceof Map<?, ?> fields) {
      Map<String, Integer> names = keys.computeIfAbsent(path, unused -> new HashMap<>());
      fields.forEach(
          (key, field) -> {
            names.merge((String) key, rows, Integer::sum);
            if (names.size() <= MOST_FIELD_NAMES) {
              count(field, child(path, key), rows);
            }
          });
    } else if (value instanceof List<?> items) {
      items.forEach(item -> count(item, path, rows));
    } else if (value instanceof String text) {
      strings.computeIfAbsent(path, unused -> new HashMap<>()).merge(text, rows, Integer::sum);
    }
  }

  private Object prune(Object value, List<String> path) {
    String name = path.isEmpty() ? "" : path.get(path.size() - 1);
    if (value instanceof Boolean || value == Json.Marker.NULL) {
      return value;
    }
    if (value instanceof BigDecimal
        ? Sensitive.namesSecretNumber(name)
        : Sensitive.namesSecret(name)) {
      return hide(path);
    }
    if (value instanceof Map<?, ?> fields) {
      if (keys.containsKey(path)) {
        return hide(path);
      }
      Map<Object, Object> kept = new LinkedHashMap<>();
      fields.forEach((key, field) -> kept.put(key, prune(field, child(path, key))));
      return kept;
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> prune(item, path)).toList();
    }
    return (value instanceof String && strings.containsKey(path) && !searched.test(name))
        ? hide(path)
        : value;
  }

  private Object hide(List<String> path) {
    hidden.add(String.join(".", path));
    return Json.Marker.HIDDEN;
  }

  private static List<String> child(List<String> path, Object key) {
    return Stream.concat(path.stream(), Stream.of((String) key)).toList();
  }
}
