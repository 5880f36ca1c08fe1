package dev.plancast.training.privacy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.sql.SqlMask;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of one label the values that its plan compares with columns whose text the model
 * doesn't keep. Where the sample has digests, a value's stand-in still finds the same rows. For one
 * thread.
 */
public final class Redaction {

  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern LITERAL =
      Pattern.compile("'((?:[^']++|'')*+)'|\"[^\"]*+\"|(?<![\\w.$])\\d++(?![\\w.])");
  private static final Pattern MASKED = Pattern.compile("'++");
  private static final Pattern PUBLIC_TYPE =
      Pattern.compile(
          "(?:|smallint|integer|bigint|numeric|real|double precision|boolean|date|time.*|interval|regconfig)(?:\\[])?");
  private static final Set<String> FIELD_OPERATORS =
      Set.of("->", "->>", "#>", "#>>", "?", "?|", "?&");

  private final Snapshot snapshot;
  private final Map<String, Optional<TableSample>> aliases = new HashMap<>();
  private final Map<String, String> replacements = new HashMap<>();
  private final Set<String> kept = new HashSet<>();

  /** Values that are compared with what can't be traced to a table, such as a column of a CTE. */
  private final Set<String> untraced = new HashSet<>();

  /** Studies a label's plan against the snapshot that is stored with it. */
  public Redaction(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    List<PlanNode> nodes = plan.nodes();
    nodes.forEach(node -> noteAlias(node.target()));
    for (PlanNode node : nodes) {
      PlanNode.Conditions conditions = node.conditions();
      // A bitmap index scan names no table, and the scan above it repeats its condition.
      if (node.operation() != Operation.BITMAP_INDEX_SCAN) {
        Stream.of(conditions.access(), conditions.joinFilter(), conditions.filter())
            .flatMap(condition -> Trees.terms(condition).stream())
            .forEach(term -> study(term, node.target().alias()));
      }
    }
    untraced.stream().filter(text -> !kept.contains(text)).forEach(this::hide);
    replacements.remove("");
  }

  /** Returns the statement. If any value must go, so do all that the plan doesn't vouch for. */
  public String sql(String sql) {
    return replacements.isEmpty()
        ? sql
        : replace(withPlainQuotes(sql), text -> kept.contains(text) ? text : blank(text));
  }

  public String plan(String json) {
    if (replacements.isEmpty()) {
      return json;
    }
    StringWriter redacted = new StringWriter();
    try (JsonParser in = JSON.createParser(json);
        JsonGenerator out = JSON.createGenerator(redacted)) {
      while (in.nextToken() != null) {
        if (in.hasToken(JsonToken.VALUE_STRING)
            && (in.getText().contains("(") || in.getText().contains("'"))) {
          String bounds = "Index Cond".equals(in.currentName()) ? in.getText() : "";
          out.writeString(
              replace(in.getText(), text -> isUnknownBound(bounds, text) ? blank(text) : text));
        } else {
          out.copyCurrentEvent(in);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return redacted.toString();
  }

  /** Drops the comments, and the text of strings in dollar quotes or with escapes. */
  private static String withPlainQuotes(String sql) {
    return MASKED
        .matcher(SqlMask.of(sql))
        .replaceAll(
            run -> {
              String quoted = sql.substring(run.start(), run.end());
              boolean plain =
                  quoted.startsWith("\"") || (quoted.startsWith("'") && !quoted.contains("\\"));
              return Matcher.quoteReplacement(plain ? quoted : "'?'");
            });
  }

  /** The planner turns the start of a pattern into bounds, which only the index scan shows. */
  private boolean isUnknownBound(String condition, String text) {
    return !kept.contains(text) && condition.contains("'" + text.replace("'", "''") + "'::text)");
  }

  private void noteAlias(PlanNode.Target target) {
    if (!target.relation().isEmpty()) {
      Catalog catalog = snapshot.catalog();
      aliases.put(
          target.alias(),
          catalog
              .rootOf(target.schema(), target.relation())
              .or(() -> catalog.find(target.schema(), target.relation()))
              .flatMap(table -> snapshot.sample(table.name())));
    }
  }

  private void study(Predicate term, String ownAlias) {
    List<Expression> nodes = Trees.nodes(term);
    boolean plain = true;
    boolean digests = true;
    boolean secretNumber = false;
    boolean traced = false;
    for (Expression node : nodes) {
      if (node instanceof Expression.Column name) {
        TableSample sample =
            aliases
                .getOrDefault(name.alias().isEmpty() ? ownAlias : name.alias(), Optional.empty())
                .orElse(null);
        traced |= sample != null;
        ColumnSample column = sample == null ? null : sample.column(name.name()).orElse(null);
        ColumnSample.Form form = column == null ? null : column.form();
        // A condition that a sample can judge meets no hidden field or dropped lexeme.
        boolean judged =
            sample != null
                && (form != ColumnSample.Form.PLAIN || isDocument(column))
                && sample.matches(term).isPresent();
        plain &=
            (form == ColumnSample.Form.PLAIN && !isDocument(column))
                || (judged && (form != ColumnSample.Form.DIGESTS || isSearch(term)));
        digests &= judged && form == ColumnSample.Form.DIGESTS;
        secretNumber |=
            column != null
                && column.kind() == Table.Kind.NUMBER
                && form == ColumnSample.Form.NUMBERS;
      } else if (node instanceof Expression.Unknown unknown) {
        LITERAL
            .matcher(unknown.text())
            .results()
            .filter(it -> it.group(1) != null)
            .forEach(it -> untraced.add(unquoted(it)));
      }
    }
    Set<Expression> fieldNames = new HashSet<>();
    for (Expression node : nodes) {
      if (node instanceof Expression.Call call && FIELD_OPERATORS.contains(call.name())) {
        fieldNames.add(call.arguments().get(call.arguments().size() - 1));
      } else if (node instanceof Expression.Constant constant && constant.text() != null) {
        String text = constant.text();
        if (secretNumber) {
          replacements.put(text, "0");
        } else if (plain
            || fieldNames.contains(constant)
            || PUBLIC_TYPE.matcher(constant.type()).matches()) {
          kept.add(text);
        } else if (digests) {
          replacements.put(
              text,
              Digests.standIn(constant.type().equals("bpchar") ? text.stripTrailing() : text));
        } else if (traced) {
          hide(text);
        } else {
          untraced.add(text);
        }
      }
    }
  }

  private static boolean isSearch(Predicate term) {
    return term instanceof Predicate.Comparison it
        && it.left() instanceof Expression.Call call
        && call.name().equals("@@");
  }

  private static boolean isDocument(@Nullable ColumnSample column) {
    return column != null
        && (column.declaredType().equals("jsonb") || column.declaredType().equals("tsvector"));
  }

  private void hide(String text) {
    replacements.putIfAbsent(text, blank(text));
  }

  /** Keeps a value's length and wildcards, which the network reads. */
  private static String blank(String text) {
    return text.replaceAll("[^%]", "?");
  }

  private String replace(String sql, UnaryOperator<String> otherwise) {
    return LITERAL
        .matcher(sql)
        .replaceAll(
            literal -> {
              if (literal.group(1) == null) {
                return "0".equals(replacements.get(literal.group())) ? "0" : literal.group();
              }
              String text = unquoted(literal);
              String changed =
                  Optional.ofNullable(replacements.get(text))
                      .or(() -> changedArray(text))
                      .orElseGet(() -> otherwise.apply(text));
              return Matcher.quoteReplacement("'" + changed.replace("'", "''") + "'");
            });
  }

  /** A plan prints an IN list as one literal. */
  private Optional<String> changedArray(String text) {
    List<@Nullable String> elements =
        text.startsWith("{") ? ArrayValues.elements(text).orElse(List.of()) : List.of();
    if (elements.stream().noneMatch(replacements::containsKey)) {
      return Optional.empty();
    }
    StringJoiner array = new StringJoiner(",", "{", "}");
    for (String element : elements) {
      array.add(
          element == null
              ? "NULL"
              : '"' + replacements.getOrDefault(element, blank(element)) + '"');
    }
    return Optional.of(array.toString());
  }

  private static String unquoted(MatchResult literal) {
    return literal.group(1).replace("''", "'");
  }
}
