package dev.plancast.internal.sample;

import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Distinct values in order, numbered from 1. They are packed into one array or one string, since an
 * object for each would take several times the heap. Immutable.
 */
final class Dictionary {

  private final SqlType type;
  private final long[] longs;
  private final String packed;

  /** Where each value ends in {@link #packed}, after a leading 0. */
  private final int[] ends;

  /** Takes values that are already distinct and in order. */
  Dictionary(SqlType type, List<Object> values) {
    this.type = type;
    longs = new long[type.heldAsLong() ? values.size() : 0];
    Arrays.setAll(longs, i -> (Long) values.get(i));
    ends = new int[values.size() - longs.length + 1];
    StringBuilder text = new StringBuilder();
    for (int code = 1; code < ends.length; code++) {
      ends[code] = text.append(type.format(values.get(code - 1))).length();
    }
    packed = text.toString();
  }

  private Dictionary(SqlType type, long[] longs) {
    this.type = type;
    this.longs = longs;
    packed = "";
    ends = new int[1];
  }

  /** Makes the dictionary of some values, and fills in each one's code, which for null is 0. */
  static Dictionary of(SqlType type, @Nullable Object[] values, int[] codes) {
    if (type.heldAsLong()) {
      long[] distinct = distinctLongs(values);
      Arrays.setAll(
          codes,
          i -> values[i] instanceof Long value ? Arrays.binarySearch(distinct, value) + 1 : 0);
      return new Dictionary(type, distinct);
    }
    Map<Object, Integer> codeOf = new HashMap<>();
    for (Object value : values) {
      if (value != null) {
        codeOf.put(value, 0);
      }
    }
    Comparator<Object> order = type.orderAgainst(type);
    List<Object> distinct = new ArrayList<>();
    for (Object value : codeOf.keySet().stream().sorted(order).toList()) {
      // 1.0 and 1.00 are different objects and one value.
      if (distinct.isEmpty() || order.compare(distinct.get(distinct.size() - 1), value) != 0) {
        distinct.add(value);
      } else {
        // A month equals 30 days, but neither can stand for the other once it is added to a date.
        InexactEvaluationException.unless(type != SqlType.INTERVAL);
      }
      codeOf.put(value, distinct.size());
    }
    Arrays.setAll(codes, i -> codeOf.getOrDefault(values[i], 0));
    return new Dictionary(type, distinct);
  }

  private static long[] distinctLongs(@Nullable Object[] values) {
    long[] longs = new long[values.length];
    int count = 0;
    for (Object value : values) {
      if (value != null) {
        longs[count++] = (Long) value;
      }
    }
    Arrays.sort(longs, 0, count);
    int size = 0;
    for (int i = 0; i < count; i++) {
      if (size == 0 || longs[size - 1] != longs[i]) {
        longs[size++] = longs[i];
      }
    }
    return Arrays.copyOf(longs, size);
  }

  SqlType type() {
    return type;
  }

  int size() {
    return longs.length + ends.length - 1;
  }

  Object value(int code) {
    return type.heldAsLong() ? longs[code - 1] : type.parse(text(code));
  }

  String text(int code) {
    return type.heldAsLong()
        ? type.format(longs[code - 1])
        : packed.substring(ends[code - 1], ends[code]);
  }

  /** Returns the value's code, or else the negated code of the first value above it. */
  int search(Object value, SqlType valueType) {
    Comparator<Object> order = type.orderAgainst(valueType);
    int code = firstWhere(1, candidate -> order.compare(value(candidate), value) >= 0);
    return code <= size() && order.compare(value(code), value) == 0 ? code : -code;
  }

  /** Returns the code of the value with this text, or 0. */
  int find(String text) {
    try {
      return Math.max(0, search(type.parse(text), type));
    } catch (InexactEvaluationException notOfThisType) {
      return 0;
    }
  }

  /** Bisects for the first code that passes a test which all later ones pass too. */
  int firstWhere(int from, IntPredicate test) {
    int low = from;
    int high = size() + 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Tells whether any text value may hold a piece of text. */
  boolean holds(String piece) {
    return packed.contains(piece);
  }

  /** Visits every text value that holds a piece of text, and perhaps some that hold its start. */
  void forEachHolding(String piece, IntConsumer visitor) {
    int code = 1;
    while (code <= size()) {
      int at = packed.indexOf(piece, ends[code - 1]);
      if (at < 0) {
        return;
      }
      while (ends[code] <= at && !piece.isEmpty()) {
        code++;
      }
      visitor.accept(code++);
    }
  }

  long heapBytes() {
    int width = packed.chars().allMatch(c -> c <= 0xFF) ? 1 : 2;
    return 8L * longs.length + 4L * ends.length + (long) width * packed.length();
  }
}
