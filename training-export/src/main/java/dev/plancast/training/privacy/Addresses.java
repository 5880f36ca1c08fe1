package dev.plancast.training.privacy;

import dev.plancast.internal.function.Json;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.sample.ColumnSample;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes e-mail addresses out of text that is otherwise kept. Equal addresses get equal stand-ins,
 * so joins and groups are counted as before. For one thread.
 */
final class Addresses {

  private final Map<String, Integer> numbers = new HashMap<>();

  private int hidden;

  String hide(String text) {
    return Sensitive.replaceAddresses(text, this::standIn);
  }

  /** Goes by the strings, since the letter of an escape would pass for the start of an address. */
  String hideInDocument(String document) {
    return Json.print(Json.read(document).map(this::hideInValue).orElse(Json.Marker.HIDDEN));
  }

  /** Returns how many times an address has been taken out. */
  int hidden() {
    return hidden;
  }

  private Object hideInValue(Object value) {
    if (value instanceof Map<?, ?> fields) {
      Map<Object, Object> kept = new LinkedHashMap<>();
      fields.forEach((key, field) -> kept.put(hideInValue(key), hideInValue(field)));
      return kept;
    }
    if (value instanceof List<?> items) {
      return items.stream().map(this::hideInValue).toList();
    }
    return value instanceof String text ? hide(text) : value;
  }

  private String standIn(String address) {
    hidden++;
    return numbers.computeIfAbsent(address, first -> numbers.size()) + ColumnSample.HIDDEN_ADDRESS;
  }
}
