package dev.plancast.training.workload;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Json;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.workload.LoggedStatement.Filter;
import dev.plancast.training.workload.Scope.Reference;
import dev.plancast.training.workload.Scope.Relation;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the joins and filters of a query that the parser can't read in its verbose plan, where
 * every column has its alias. The plan can't say where in the text a filter stands, so such a query
 * is run only as it is. Used once.
 */
final class PlanMiner {

  private static final List<String> CONDITIONS =
      List.of("Index Cond", "Recheck Cond", "Hash Cond", "Merge Cond", "Join Filter", "Filter");

  private final Catalog catalog;
  private final Map<String, Relation> relations = new LinkedHashMap<>();
  private final Set<String> conditions = new LinkedHashSet<>();
  private final Equalities equalities = new Equalities();

  /** The partitions of a table repeat its filters, each under an alias of its own. */
  private final Map<List<Object>, Filter> filters = new LinkedHashMap<>();

  private PlanMiner(Catalog catalog) {
    this.catalog = catalog;
  }

  static LoggedStatement mine(String sql, String planJson, Catalog catalog) {
    PlanMiner miner = new PlanMiner(catalog);
    Json.read(planJson).ifPresent(miner::gather);
    miner.conditions.forEach(miner::read);
    return new LoggedStatement(
        sql,
        sql,
        ReadingPart.limit(sql),
        miner.relations.values().stream().map(Relation::table).distinct().toList(),
        miner.equalities.edges().stream().distinct().toList(),
        List.copyOf(miner.filters.values()));
  }

  private void gather(Object json) {
    if (json instanceof List<?> items) {
      items.forEach(this::gather);
    } else if (json instanceof Map<?, ?> node) {
      if (node.get("Schema") instanceof String schema
          && node.get("Relation Name") instanceof String name
          && node.get("Alias") instanceof String alias) {
        catalog
            .rootOf(schema, name)
            .or(() -> catalog.find(schema, name))
            .ifPresent(table -> relations.put(alias, new Relation(alias, table)));
      }
      CONDITIONS.stream()
          .map(node::get)
          .filter(Objects::nonNull)
          .forEach(it -> conditions.add(it.toString()));
      node.values().forEach(this::gather);
    }
  }

  /** Each operation is printed in parentheses of its own. */
  private void read(String condition) {
    SqlTokens tokens = SqlTokens.of(condition);
    if (!tokens.is(0, "(") || !tokens.is(tokens.find(1, "and"), "and")) {
      readTerm(tokens);
      return;
    }
    for (int start = 1, end; start < tokens.size(); start = end + 1) {
      end = Math.max(start, tokens.find(start, "and"));
      read(tokens.source(start, end));
    }
  }

  private void readTerm(SqlTokens term) {
    Map<Integer, Reference> columns = new LinkedHashMap<>();
    for (int i = 0; i < term.size(); i++) {
      Relation relation = relations.get(term.name(i));
      if (term.is(i + 1, ".") && !term.is(i - 1, "::")) {
        Optional<Reference> column =
            relation == null ? Optional.empty() : relation.column(term.name(i + 2));
        if (column.isEmpty()) {
          return;
        }
        columns.put(i, column.get());
      } else if (term.is(i, "subplan", "initplan") || term.at(i).startsWith("$")) {
        return;
      }
    }
    List<Reference> named = List.copyOf(columns.values());
    Predicate parsed = PredicateParser.parse(term.source(0, term.size()));
    if (named.stream().map(Reference::relation).distinct().count() == 1) {
      Relation relation = named.get(0).relation();
      Predicate filter =
          simple(parsed, named.get(0).column())
              .orElseGet(() -> new Predicate.Opaque(marked(term, columns)));
      filters.putIfAbsent(
          List.of(relation.table().name(), filter),
          new Filter(Quotes.name(relation.alias()), relation.table(), filter));
    } else if (named.size() == 2
        && parsed instanceof Predicate.Comparison test
        && test.operator() == Operator.EQUAL
        && Leaves.column(test.left()) != null
        && Leaves.column(test.right()) != null) {
      equalities.add(named.get(0), named.get(1));
    }
  }

  /** Returns a comparison of a column with a constant, for which other values can be drawn. */
  private static Optional<Predicate> simple(Predicate term, Table.Column column) {
    return term instanceof Predicate.Comparison test
            && (test.left() instanceof Expression.Column
                || (test.left() instanceof Expression.Cast cast
                    && cast.operand() instanceof Expression.Column
                    && column.kind() == Table.Kind.TEXT))
            && test.right() instanceof Expression.Constant constant
            && constant.text() != null
        ? Optional.of(
            new Predicate.Comparison(
                new Expression.Column("", column.name()),
                test.operator(),
                ColumnLiterals.of(column, constant.text())))
        : Optional.empty();
  }

  private static String marked(SqlTokens term, Map<Integer, Reference> columns) {
    return term.replace(
        i -> {
          Reference column = columns.get(i);
          if (column != null) {
            return ConditionText.mark(column.column().name());
          }
          return columns.containsKey(i - 1) || columns.containsKey(i - 2) ? "" : null;
        });
  }
}
