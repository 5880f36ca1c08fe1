package dev.plancast.training.text;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.Keyword;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Draws string operands for generated queries from what fills the dictionary: sampled values, and
 * the substrings that the selected rules extract. Immutable.
 */
public final class OperandPool {

  private static final double LOGGED_OPERAND_SHARE = 0.1;
  private static final double LOGGED_RULE_SHARE = 0.6;
  private static final double ANCHORED_SHARE = 0.75;

  /** These often match no sampled row, which the model must meet in training to judge later. */
  private static final double NEAR_MISS_SHARE = 0.1;

  private final Map<TableName, Map<String, Source>> sources = new HashMap<>();

  private record Source(TextColumn column, ColumnRules rules, int[] rowCodes) {}

  private OperandPool() {}

  /** Selects the rules of every sampled column of strings. The workload may be empty. */
  public static OperandPool of(Snapshot snapshot, List<StringOperand> workload) {
    OperandPool pool = new OperandPool();
    for (TextColumn column : TextColumn.of(snapshot, workload)) {
      Source source = new Source(column, ColumnRules.of(column), column.codes().toArray());
      if (source.rowCodes().length > 0) {
        pool.sources
            .computeIfAbsent(column.table(), table -> new HashMap<>())
            .put(column.sample().name(), source);
      }
    }
    for (Table table : snapshot.catalog().tables()) {
      table.partitions().stream()
          .filter(pool.sources::containsKey)
          .findFirst()
          .map(pool.sources::get)
          .ifPresent(partition -> pool.sources.putIfAbsent(table.name(), partition));
    }
    return pool;
  }

  /**
   * Draws a value, or for the LIKE family a pattern, not yet quoted for SQL. Gives nothing for a
   * column with no sampled string, and no pattern for a type that has no LIKE, such as an enum.
   */
  public Optional<String> draw(
      TableName table, String column, Operator operator, RandomGenerator random) {
    Source source = sources.getOrDefault(table, Map.of()).get(column);
    boolean pattern = operator.isPattern();
    if (source == null || (pattern && source.column().sample().kind() != Table.Kind.TEXT)) {
      return Optional.empty();
    }
    if (random.nextDouble() < LOGGED_OPERAND_SHARE) {
      List<StringOperand> logged =
          source.column().workload().stream()
              .filter(operand -> operand.operator().isPattern() == pattern)
              .toList();
      if (!logged.isEmpty()) {
        return Optional.of(pick(logged, random).operand());
      }
    }
    if (!pattern) {
      return Optional.of(source.column().sample().text(code(source, random)));
    }
    String drawn = pattern(source, random);
    return Optional.of(operator.ignoresCase() ? drawn.toLowerCase(Locale.ROOT) : drawn);
  }

  /** Draws by row or by distinct value, half and half, so common and rare values both come up. */
  private static int code(Source source, RandomGenerator random) {
    return random.nextBoolean()
        ? source.rowCodes()[random.nextInt(source.rowCodes().length)]
        : 1 + random.nextInt(source.column().sample().distinct());
  }

  private static String pattern(Source source, RandomGenerator random) {
    Keyword keyword = keyword(source, random);
    String text = keyword.text();
    if (random.nextDouble() < NEAR_MISS_SHARE) {
      String other = keyword(source, random).text();
      text += other.isEmpty() ? "" : Character.toString(other.codePointBefore(other.length()));
    }
    String escaped = text.replaceAll("[\\\\%_]", "\\\\$0");
    boolean anchored = random.nextDouble() < ANCHORED_SHARE;
    if (anchored && keyword.atStart()) {
      return escaped + "%";
    }
    return anchored && keyword.atEnd() ? "%" + escaped : "%" + escaped + "%";
  }

  private static Keyword keyword(Source source, RandomGenerator random) {
    String value = source.column().abridged(code(source, random));
    List<Keyword> found =
        random.nextDouble() < LOGGED_RULE_SHARE
            ? extract(source.rules().logged(), value)
            : List.of();
    found = found.isEmpty() ? extract(source.rules().derived(), value) : found;
    if (!found.isEmpty()) {
      return pick(found, random);
    }
    int length = Math.min(value.codePointCount(0, value.length()), 3);
    return new Keyword(value.substring(0, value.offsetByCodePoints(0, length)), true, false);
  }

  private static List<Keyword> extract(List<Rule> rules, String value) {
    return rules.stream().flatMap(rule -> rule.extract(value).stream()).toList();
  }

  private static <T> T pick(List<T> choices, RandomGenerator random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
