package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.privacy.SafeText;
import dev.plancast.internal.privacy.SqlLiteral;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.placeholder.ParameterTypes.Inferred;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a statement runnable whose log kept no values. A placeholder that is compared with a column
 * gets a sampled value of it, and any other a plain one of the type that the server infers. For one
 * thread.
 */
public final class Placeholders {

  /** Stands in for the length of an array whose values the log lacks. */
  private static final int ARRAY_LENGTH = 5;

  /** The values of a list are this near to each other, even with a cast after each. */
  private static final int LIST_STEP = 4;

  /**
   * A statement with its values.
   *
   * @param shown the same for printing, where a private value has left its placeholder behind
   */
  public record Filled(String sql, String shown) {}

  private final Snapshot snapshot;
  private final RandomGenerator random;
  private final Function<String, List<Inferred>> types;
  private final Map<String, List<Table>> byName;

  /** Makes a filler that has no server to ask, and so gives 1 where no column says better. */
  public Placeholders(Snapshot snapshot, RandomGenerator random) {
    this(snapshot, random, sql -> List.of());
  }

  public Placeholders(Snapshot snapshot, RandomGenerator random, ParameterTypes server) {
    this(snapshot, random, server::of);
  }

  private Placeholders(
      Snapshot snapshot, RandomGenerator random, Function<String, List<Inferred>> types) {
    this.snapshot = snapshot;
    this.random = random;
    this.types = types;
    byName =
        snapshot.catalog().tables().stream().collect(Collectors.groupingBy(it -> it.name().name()));
  }

  /** Tells whether a statement has a {@code ?} or a {@code $1} outside its quotes and comments. */
  public static boolean occurIn(String sql) {
    return (sql.contains("?") || sql.contains("$")) && !placeholders(SqlTokens.of(sql)).isEmpty();
  }

  public String fill(String statement) {
    return filled(statement).sql();
  }

  Filled filled(String statement) {
    if (!occurIn(statement)) {
      return new Filled(statement, statement);
    }
    SqlTokens tokens = SqlTokens.of(FixedValues.withCasts(statement));
    Map<Integer, String> names = placeholders(tokens);
    Map<String, Use> uses = uses(tokens, names);
    DrawnValues drawn = new DrawnValues(snapshot, random);
    int newRows = tokens.is(0, "insert") ? tokens.find(0, "values") : tokens.size();
    int endOfNewRows = tokens.find(newRows, "on", "returning");

    // What is settled first helps the server to infer the rest.
    Map<String, String> literals = new HashMap<>();
    Map<String, Integer> open = new LinkedHashMap<>();
    names.forEach(
        (at, name) -> {
          if (!literals.containsKey(name) && !open.containsKey(name)) {
            // No plan depends on the values of a new row.
            boolean stored = at > newRows && at < endOfNewRows && tokens.depth(at) == 1;
            (stored ? Optional.of("NULL") : FixedValues.of(tokens, at))
                .or(
                    () ->
                        Optional.ofNullable(uses.get(name))
                            .filter(Use::direct)
                            .flatMap(use -> direct(use, drawn)))
                .ifPresentOrElse(
                    sql -> literals.put(name, sql), () -> open.put(name, open.size() + 1));
          }
        });
    List<Inferred> inferred =
        open.isEmpty()
            ? List.of()
            : types.apply(
                tokens.replace(
                    i ->
                        names.containsKey(i)
                            ? literals.getOrDefault(names.get(i), "$" + open.get(names.get(i)))
                            : null));
    open.forEach(
        (name, number) -> {
          Inferred type =
              inferred.size() == open.size() ? inferred.get(number - 1) : Inferred.UNKNOWN;
          literals.put(
              name,
              typed(type.name(), uses.get(name), drawn)
                  + (type.needsCast() ? "::" + type.name() : ""));
        });
    String sql = tokens.replace(i -> literals.get(names.get(i)));
    uses.forEach(
        (name, use) ->
            literals.computeIfPresent(name, (same, value) -> isSafe(value, use) ? value : null));
    return new Filled(sql, tokens.replace(i -> literals.get(names.get(i))));
  }

  private static boolean isSafe(String literal, Use use) {
    Table.Column column = use.mention().column();
    return SafeText.isSafe(
        new SqlLiteral(
            SqlTokens.of(literal).value(0),
            column.kind() != Table.Kind.NUMBER,
            "",
            SqlLiteral.Role.VALUE,
            Set.of(column.name())));
  }

  /** Names each placeholder by its token. Beside a {@code $1}, a question mark is an operator. */
  private static Map<Integer, String> placeholders(SqlTokens tokens) {
    Map<Integer, String> numbered = new LinkedHashMap<>();
    Map<Integer, String> marks = new LinkedHashMap<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.is(i, "?") && tokens.isValue(i)) {
        marks.put(i, "?" + i);
      } else if (tokens.kind(i) == SqlTokens.Kind.PLACEHOLDER) {
        numbered.put(i, tokens.at(i));
      }
    }
    return numbered.isEmpty() ? marks : numbered;
  }

  private Map<String, Use> uses(SqlTokens tokens, Map<Integer, String> names) {
    Mentions mentions = new Mentions(snapshot.catalog().tables(), byName, tokens);
    Map<String, Use> uses = new HashMap<>();
    Optional<Use> use = Optional.empty();
    int previous = -1;
    for (int at : names.keySet()) {
      // A list's values share the first one's use, which keeps a long list from being rescanned.
      boolean listed =
          previous >= 0
              && at - previous <= LIST_STEP
              && tokens.is(at - 1, ",")
              && tokens.depth(at) > 0
              && tokens.depth(at) == tokens.depth(previous);
      use = listed ? use : Use.find(tokens, at, mentions);
      use.ifPresent(found -> uses.putIfAbsent(names.get(at), found));
      previous = at;
    }
    return uses;
  }

  /** Returns a value for a placeholder that has its column's own type. */
  private static Optional<String> direct(Use use, DrawnValues drawn) {
    return switch (use.form()) {
      case ARRAY -> drawn.drawArray(use, ARRAY_LENGTH).map(Quotes::literal);
      // The elements of ARRAY[...] would be taken for text.
      case ELEMENT ->
          drawn
              .draw(use)
              .map(
                  text ->
                      Quotes.literal(text)
                          + "::"
                          + use.mention().column().type().replace("[]", ""));
      default -> drawn.draw(use).map(Quotes::literal);
    };
  }

  private static String typed(String type, @Nullable Use use, DrawnValues drawn) {
    return Optional.ofNullable(use)
        .flatMap(drawn::draw)
        .filter(text -> TypedValues.suits(type, text))
        .map(Quotes::literal)
        .orElseGet(
            () -> TypedValues.plain(type.isEmpty() && use != null ? use.likelyType() : type));
  }
}
