package dev.plancast.training.privacy;

import dev.plancast.internal.function.Json;
import dev.plancast.internal.privacy.Sensitive;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes the private values out of one column's {@code jsonb} documents. For one thread. */
final class Documents {

  /** An object is keyed by data, such as user names, if its path has more keys than this. */
  private static final int MOST_FIELD_NAMES = 200;

  // A path is the keys that lead to a value. An array's elements have the array's own path.
  private final Map<List<String>, Map<String, Integer>> strings = new HashMap<>();
  private final Map<List<String>, Map<String, Integer>> keys = new HashMap<>();
  private final Set<List<String>> hiddenEarlier = new HashSet<>();
  private final Predicate<String> searched;
  private final Addresses addresses;
  private final SortedSet<String> hidden = new TreeSet<>();

  /**
   * Studies a column's documents.
   *
   * @param rows how many sampled rows hold each document
   * @param searched tells whether the workload searches the field of this name by pattern
   * @param earlier the same column's documents in the model that is being refreshed
   */
  Documents(
      Map<String, Integer> rows,
      Predicate<String> searched,
      Collection<String> earlier,
      Addresses addresses) {
    this.searched = searched;
    this.addresses = addresses;
    earlier.forEach(text -> Json.read(text).ifPresent(value -> noteHidden(value, List.of())));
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

  private void noteHidden(Object value, List<String> path) {
    if (value instanceof Map<?, ?> fields) {
      fields.forEach((key, field) -> noteHidden(field, child(path, key)));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> noteHidden(item, path));
    } else if (value == Json.Marker.HIDDEN) {
      hiddenEarlier.add(path);
    }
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
    if (value instanceof BigDecimal ? Sensitive.endsInSecret(name) : Sensitive.namesSecret(name)) {
      return hide(path);
    }
    if (value instanceof Map<?, ?> fields) {
      if (keys.containsKey(path) || hiddenEarlier.contains(path)) {
        return hide(path);
      }
      Map<Object, Object> kept = new LinkedHashMap<>();
      fields.forEach(
          (key, field) -> {
            String shown = addresses.hide((String) key);
            kept.put(shown, prune(field, child(path, key)));
          });
      return kept;
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> prune(item, path)).toList();
    }
    if (!(value instanceof String text)) {
      return value == Json.Marker.HIDDEN ? hide(path) : value;
    }
    if (hiddenEarlier.contains(path) || (strings.containsKey(path) && !searched.test(name))) {
      return hide(path);
    }
    return strings.containsKey(path)
            && Sensitive.isAddress(text)
            && Sensitive.areAddresses(strings.get(path).keySet())
        ? text
        : addresses.hide(text);
  }

  private Object hide(List<String> path) {
    hidden.add(path.stream().map(addresses::hide).collect(Collectors.joining(".")));
    return Json.Marker.HIDDEN;
  }

  private static List<String> child(List<String> path, Object key) {
    return Stream.concat(path.stream(), Stream.of((String) key)).toList();
  }
}
