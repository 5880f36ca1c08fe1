package dev.plancast.benchmarks.learning;

import dev.plancast.benchmarks.data.Measured;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Turns a workload's queries into prepared statements. A comparison's value is drawn from those
 * that the workload compares the same column with in the same way.
 */
final class Templates {

  private static final Pattern COMPARISON =
      Pattern.compile(
          "(\\w+\\.\\w+ (?:[<>=]+|LIKE) )(DATE '[-\\d]+'|'[^']*'(?!')|\\d+(?:\\.\\d+)?)");

  private final Map<String, List<Object>> pools = new HashMap<>();
  private final Random random = new Random(1);

  Templates(List<Measured> workload) {
    for (Measured query : workload) {
      for (MatchResult found : COMPARISON.matcher(query.sql()).results().toList()) {
        pools.computeIfAbsent(found.group(1), key -> new ArrayList<>()).add(value(found.group(2)));
      }
    }
  }

  /** Returns up to so many calls of the query, no two with the same values. */
  List<BoundQuery> calls(String query, int count) {
    String sql = COMPARISON.matcher(query).replaceAll("$1?");
    List<List<Object>> choices =
        COMPARISON
            .matcher(query)
            .results()
            .map(found -> pools.getOrDefault(found.group(1), List.of()))
            .toList();
    Set<BoundQuery> calls = new LinkedHashSet<>();
    for (int tries = 0; tries < 20 * count && calls.size() < count; tries++) {
      calls.add(
          new BoundQuery(
              sql, choices.stream().map(pool -> pool.get(random.nextInt(pool.size()))).toList()));
    }
    return List.copyOf(calls);
  }

  private static Object value(String literal) {
    if (literal.startsWith("DATE")) {
      return LocalDate.parse(literal.substring("DATE '".length(), literal.length() - 1));
    } else if (literal.startsWith("'")) {
      return literal.substring(1, literal.length() - 1);
    } else if (literal.contains(".")) {
      return new BigDecimal(literal);
    }
    return Integer.valueOf(literal);
  }
}
