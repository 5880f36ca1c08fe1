package dev.plancast.training.privacy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.function.Json;
import dev.plancast.internal.function.TextSearch;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import dev.plancast.internal.privacy.SafeText;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.privacy.SqlLiteral;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sql.SqlTokens;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of one label each literal that isn't shown to be safe, by {@link SafeText} or because
 * the samples keep that text of the columns beside it. A stand-in passes the same sampled rows as
 * the text that it replaces, so the label teaches what it would have. For one thread.
 */
public final class Redaction {

  private static final JsonFactory JSON = new JsonFactory();

  /** The fields of a plan that hold a bare name. Every other string is read as SQL. */
  private static final Pattern NAME_FIELD = Pattern.compile("Alias|Schema|.* Name");

  private static final Pattern LIKE_PIECE = Pattern.compile("[^%_\\\\]++");

  /** The words of a regular expression or a full-text query, apart from escapes and ranges. */
  private static final Pattern SEARCH_PIECE =
      Pattern.compile("(?<!\\\\)(?!\\w-\\w[]\\w]|\\d,?\\d?})[\\p{L}\\p{N}@]{2,}+");

  /** The estimator reads a text's length, its wildcards and its separators. */
  private static final Pattern REPLACED = Pattern.compile("[^%, ]++");

  /** A shorter number is no secret, and stands in many other places. */
  private static final Pattern SECRET_NUMBER = Pattern.compile("\\d{3,}");

  private final KeptValues kept;
  private final Map<String, TableSample> aliases = new HashMap<>();
  private final Map<String, String> digests = new HashMap<>();
  private final Map<String, String> standIns = new HashMap<>();
  private final RandomGenerator random;

  /** The statement doesn't give the types of its literals, nor the columns of its views. */
  private final Set<String> keptInPlan = new HashSet<>();

  /** The planner copies a constant to every column that a join makes equal to the secret one. */
  private final Set<String> secretNumbers = new HashSet<>();

  private final String plan;

  /** Redacts a plan in EXPLAIN's JSON. */
  public Redaction(KeptValues kept, String json) {
    this.kept = kept;
    List<PlanNode> nodes = PlanParser.parse(json).nodes();
    random = new SplittableRandom(json.length());
    for (PlanNode node : nodes) {
      PlanNode.Target target = node.target();
      kept.sample(target.schema(), target.relation())
          .ifPresent(sample -> aliases.put(target.alias(), sample));
    }
    for (PlanNode node : nodes) {
      PlanNode.Conditions conditions = node.conditions();
      Stream.of(conditions.access(), conditions.joinFilter(), conditions.filter())
          .flatMap(condition -> Trees.terms(condition).stream())
          .forEach(term -> noteDigests(term, node.target().alias()));
    }
    String first = redactPlan(json);
    plan = secretNumbers.isEmpty() ? first : redactPlan(json);
  }

  public String plan() {
    return plan;
  }

  /** Redacts the statement that the plan is of. Its comments go too. */
  public String sql(String sql) {
    return redact(sql, keptInPlan::contains, text -> {});
  }

  /** Where a sample has digests, a value's digest still finds its rows. */
  private void noteDigests(Predicate term, String ownAlias) {
    List<Expression> nodes = Trees.nodes(term);
    List<Expression.Column> columns =
        nodes.stream()
            .filter(Expression.Column.class::isInstance)
            .map(Expression.Column.class::cast)
            .toList();
    if (columns.size() != 1) {
      return;
    }
    Expression.Column column = columns.get(0);
    TableSample sample = aliases.get(column.alias().isEmpty() ? ownAlias : column.alias());
    if (sample != null
        && sample
            .column(column.name())
            .filter(it -> it.form() == ColumnSample.Form.DIGESTS)
            .isPresent()
        && (term instanceof Predicate.Comparison it
            ? !it.isTest()
            : term instanceof Predicate.Quantified)
        && sample.matches(term).isPresent()) {
      for (Expression node : nodes) {
        if (node instanceof Expression.Constant constant && constant.text() != null) {
          String text = constant.text();
          digests.put(
              text,
              Digests.standIn(constant.type().equals("bpchar") ? text.stripTrailing() : text));
        }
      }
    }
  }

  private String redactPlan(String json) {
    StringWriter redacted = new StringWriter();
    try (JsonParser in = JSON.createParser(json);
        JsonGenerator out = JSON.createGenerator(redacted)) {
      while (in.nextToken() != null) {
        if (in.hasToken(JsonToken.VALUE_STRING)
            && !NAME_FIELD.matcher(String.valueOf(in.currentName())).matches()) {
          out.writeString(redact(in.getText(), text -> false, keptInPlan::add));
        } else {
          out.copyCurrentEventExact(in);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return redacted.toString();
  }

  private String redact(
      String sql, java.util.function.Predicate<String> known, Consumer<String> unchanged) {
    SqlTokens tokens = SqlTokens.of(sql);
    Supplier<Set<String>> names =
        () -> IntStream.range(0, tokens.size()).mapToObj(tokens::name).collect(Collectors.toSet());
    Map<Set<String>, List<ColumnSample>> byTerm = new HashMap<>();
    return SqlLiteral.replaceAll(
        tokens,
        literal -> {
          // The branches of a CASE name no column, and take those of the whole text.
          List<ColumnSample> columns =
              byTerm.computeIfAbsent(
                  literal.columns(), own -> columns(own.isEmpty() ? names.get() : own));
          String text = literal.text();
          boolean secret = isSecret(literal, columns) || secretNumbers.contains(text);
          if (secret && SECRET_NUMBER.matcher(text).matches()) {
            secretNumbers.add(text);
          }
          if (secret) {
            return literal.quoted() ? Quotes.asInPlans(standIn(text)) : "0";
          }
          String stored = known.test(text) ? text : stored(literal, columns);
          if (stored.equals(text)) {
            unchanged.accept(text);
            return null;
          }
          return Quotes.asInPlans(stored);
        });
  }

  /** Returns the sampled columns of these names, and the lexemes that were made from them. */
  private List<ColumnSample> columns(Set<String> names) {
    List<ColumnSample> columns = new ArrayList<>();
    for (TableSample sample : Set.copyOf(aliases.values())) {
      for (ColumnSample column : sample.columns()) {
        if (names.contains(column.name())
            || (column.declaredType().equals("tsvector")
                && TextSearch.Vector.named(column.name(), sample.table())
                    .filter(vector -> names.contains(vector.source()))
                    .isPresent())) {
          columns.add(column);
        }
      }
    }
    return columns;
  }

  /** A column that is named like a secret is none if the samples keep it, as they do a join key. */
  private static boolean isSecret(SqlLiteral literal, List<ColumnSample> columns) {
    return literal.columns().stream()
        .filter(Sensitive::endsInSecret)
        .anyMatch(
            name ->
                columns.stream()
                    .noneMatch(
                        it -> it.name().equals(name) && it.form() == ColumnSample.Form.PLAIN));
  }

  private String stored(SqlLiteral literal, List<ColumnSample> columns) {
    String text = literal.text();

    if (SafeText.hasPublicForm(literal) && !(literal.quoted() && digests.containsKey(text))) {
      return text;
    }
    boolean typed = literal.type().startsWith("json");
    Object document =
        typed || text.startsWith("[") || text.contains("\":") ? Json.read(text).orElse(null) : null;
    if (document != null) {
      String pruned = Json.print(document(document, columns));
      return typed && pruned.equals(Json.print(document)) ? text : pruned;
    }
    List<@Nullable String> elements =
        text.startsWith("{") ? ArrayValues.elements(text).orElse(null) : null;
    return elements == null
        ? scalar(text, literal.role(), columns)
        : array(literal, elements, columns);
  }

  /** A plan prints an IN list as one literal. */
  private String array(
      SqlLiteral literal, List<@Nullable String> elements, List<ColumnSample> columns) {
    StringJoiner array = new StringJoiner(",", "{", "}");
    boolean changed = false;
    for (String element : elements) {
      String stored = element == null ? null : scalar(element, literal.role(), columns);
      changed |= !Objects.equals(stored, element);
      String quoted = stored == null ? "{NULL}" : Quotes.array(List.of(stored));
      array.add(quoted.substring(1, quoted.length() - 1));
    }
    return changed ? array.toString() : literal.text();
  }

  private Object document(Object value, List<ColumnSample> columns) {
    if (value instanceof Map<?, ?> fields) {
      Map<Object, Object> kept = new LinkedHashMap<>();
      fields.forEach(
          (key, field) ->
              kept.put(
                  document(key, columns),
                  Sensitive.endsInSecret((String) key)
                      ? standIn(Json.print(field))
                      : document(field, columns)));
      return kept;
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> document(item, columns)).toList();
    }
    return value instanceof String text ? scalar(text, SqlLiteral.Role.VALUE, columns) : value;
  }

  private String scalar(String text, SqlLiteral.Role role, List<ColumnSample> columns) {
    if (holds(columns, text)) {
      return text;
    }
    String digest = digests.get(text);
    if (digest != null) {
      return digest;
    }
    return switch (role) {
      case LIKE ->
          LIKE_PIECE.matcher(text).results().allMatch(piece -> holds(columns, piece.group()))
              ? text
              : standIn(text);
      case SEARCH ->
          columns.stream().anyMatch(it -> kept.holds(it, ""))
              ? search(text, columns)
              : standIn(text);
      case RANGE -> bound(text, columns);
      default -> standIn(text);
    };
  }

  private String search(String pattern, List<ColumnSample> columns) {
    return SEARCH_PIECE
        .matcher(pattern)
        .replaceAll(
            piece -> holds(columns, piece.group()) ? piece.group() : standIn(piece.group()));
  }

  /** Once a start of a text is in no sampled value, the rest can't change its place among them. */
  private String bound(String text, List<ColumnSample> columns) {
    int end = 0;
    while (end < text.length() && holds(columns, text.substring(0, end))) {
      end = text.offsetByCodePoints(end, 1);
    }
    return end == 0 ? standIn(text) : text.substring(0, end);
  }

  private boolean holds(List<ColumnSample> columns, String piece) {
    return columns.stream().anyMatch(column -> kept.holds(column, piece));
  }

  /** Returns a text of the same length, which differs for texts that differ. */
  private String standIn(String text) {
    String start = "q" + standIns.size();
    return standIns.computeIfAbsent(
        text,
        first -> REPLACED.matcher(text).replaceAll(run -> padded(start, run.group().length())));
  }

  /**
   * The network would learn a fixed mark, so this is random. A digit after each letter spells no
   * word.
   */
  private String padded(String start, int length) {
    StringBuilder text = new StringBuilder(start);
    while (text.length() < length) {
      text.append(
          (char) (text.length() % 2 == 0 ? 'a' + random.nextInt(26) : '0' + random.nextInt(10)));
    }
    return text.toString();
  }
}
