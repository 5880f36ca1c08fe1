package dev.plancast.benchmarks.baseline;

import dev.plancast.benchmarks.baseline.QuerySets.Kind;
import dev.plancast.benchmarks.baseline.QuerySets.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Turns the members of MSCN's sets into vectors, by what the training queries held. Immutable. */
final class SetEncoder {

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Comparator<String> VALUE_ORDER =
      Comparator.comparingDouble(SetEncoder::number).thenComparing(Comparator.naturalOrder());

  private final Map<Kind, Map<String, Integer>> places = new EnumMap<>(Kind.class);
  private final Map<String, List<String>> operands = new HashMap<>();
  private final int bitmapWidth;

  SetEncoder(List<Member> training, boolean samples) {
    bitmapWidth = samples ? QuerySets.BITMAP_ROWS : 0;
    Map<String, TreeSet<String>> seen = new HashMap<>();
    for (Member member : training) {
      Map<String, Integer> known = places.computeIfAbsent(member.kind(), kind -> new HashMap<>());
      member.names().forEach(name -> known.putIfAbsent(name, known.size()));
      if (!member.operand().isEmpty()) {
        seen.computeIfAbsent(member.names().get(0), column -> new TreeSet<>(VALUE_ORDER))
            .add(member.operand());
      }
    }
    seen.forEach((column, values) -> operands.put(column, new ArrayList<>(values)));
  }

  int width(Kind kind) {
    return places.getOrDefault(kind, Map.of()).size() + 1 + (kind == Kind.TABLE ? bitmapWidth : 0);
  }

  /** Writes a member's names one-hot, then its operand, then its bitmap, over zeros. */
  void encode(Member member, float[] out, int offset) {
    Map<String, Integer> known = places.getOrDefault(member.kind(), Map.of());
    for (String name : member.names()) {
      Integer place = known.get(name);
      if (place != null) {
        out[offset + place] = 1;
      }
    }
    out[offset + known.size()] = rank(member);
    member.bitmap().stream().forEach(row -> out[offset + known.size() + 1 + row] = 1);
  }

  /** Scales by rank among the training operands, which unlike a range serves dates and text too. */
  private float rank(Member member) {
    List<String> values = operands.get(member.names().get(0));
    if (values == null || member.operand().isEmpty()) {
      return 0;
    }
    int at = Collections.binarySearch(values, member.operand(), VALUE_ORDER);
    return (at >= 0 ? at + 0.5f : -at - 1f) / values.size();
  }

  private static double number(String text) {
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }
}
