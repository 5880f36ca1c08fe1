package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sample.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/**
 * Makes a statement runnable whose log kept no values. A placeholder that is compared with a column
 * gets a sampled value of it, and any other a plain one that suits its place. For one thread.
 */
public final class Placeholders {

  /** Without a type of its own, this passes as a number, a text or a boolean. */
  private static final String ONE = "'1'";

  private static final Map<String, String> AFTER_WORD =
      Map.ofEntries(
          Map.entry("limit", "20"),
          Map.entry("first", "20"),
          Map.entry("next", "20"),
          Map.entry("offset", "0"),
          Map.entry("then", "1"),
          Map.entry("else", "0"),
          Map.entry("escape", "''"),
          Map.entry("zone", "'UTC'"),
          Map.entry("+", "1"),
          Map.entry("-", "1"),
          Map.entry("*", "1"),
          Map.entry("/", "1"),
          Map.entry("%", "2"),
          Map.entry("||", "'%'"));
  private static final Map<String, String> FIRST_ARGUMENT =
      Map.of("date_trunc", "'month'", "date_part", "'year'", "count", "1");
  private static final Set<String> ARRAY_TAKERS = Set.of("any", "all");

  private final Snapshot snapshot;
  private final RandomGenerator random;
  private final Map<String, List<Table>> byName;

  public Placeholders(Snapshot snapshot, RandomGenerator random) {
    this.snapshot = snapshot;
    this.random = random;
    byName =
        snapshot.catalog().tables().stream().collect(Collectors.groupingBy(it -> it.name().name()));
  }

  /** Tells whether a statement has a {@code ?} or a {@code $1} outside its quotes and comments. */
  public static boolean occurIn(String sql) {
    return (sql.contains("?") || sql.contains("$"))
        && Word.of(sql).stream().anyMatch(Word::isPlaceholder);
  }

  public String fill(String statement) {
    if (!occurIn(statement)) {
      return statement;
    }
    String sql = Normalized.mend(statement);
    List<Word> words = Word.of(sql);
    Mentions mentions = new Mentions(snapshot.catalog().tables(), byName, words);
    DrawnValues values = new DrawnValues(snapshot, random);
    Map<String, String> numbered = new HashMap<>();
    StringBuilder filled = new StringBuilder();
    Optional<Use> use = Optional.empty();
    boolean inValues = false;
    int copied = 0;
    for (int at = 0; at < words.size(); at++) {
      Word word = words.get(at);
      inValues = word.text().equals("values") || (inValues && !word.text().equals("where"));
      if (word.isPlaceholder()) {
        // A list's values share the first one's use, which keeps a long list from being rescanned.
        boolean listed =
            at > 1 && Word.at(words, at - 1).equals(",") && words.get(at - 2).isPlaceholder();
        use = inValues ? Optional.empty() : listed ? use : Use.find(words, at, mentions);
        // No plan depends on the values of a new row.
        String literal = inValues ? "NULL" : literal(words, at, use, values);
        if (!word.text().equals("?")) {
          literal = numbered.merge(word.text(), literal, (first, later) -> first);
        }
        filled.append(sql, copied, word.start()).append(literal);
        copied = word.end();
      }
    }
    return filled.append(sql, copied, sql.length()).toString();
  }

  private static String literal(List<Word> words, int at, Optional<Use> use, DrawnValues values) {
    String before = Word.at(words, at - 1);
    String function = before.equals("(") ? Word.at(words, at - 2) : "";
    String plain = AFTER_WORD.getOrDefault(before, FIRST_ARGUMENT.get(function));
    if (plain != null) {
      return plain;
    }
    Optional<String> value = use.flatMap(values::draw);
    if (ARRAY_TAKERS.contains(function)) {
      return Quotes.literal(Quotes.array(value.stream().toList()));
    }
    return value.map(Quotes::literal).orElseGet(() -> use.map(Placeholders::standIn).orElse(ONE));
  }

  /** Suits a column whose values aren't known. */
  private static String standIn(Use use) {
    return switch (use.function().isEmpty() ? use.mention().column().kind() : Table.Kind.NUMBER) {
      case TIME -> "'2000-01-01'";
      case LABEL -> "NULL";
      default -> use.mention().column().type().endsWith("[]") ? "'{}'" : ONE;
    };
  }
}
