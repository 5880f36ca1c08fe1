package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The grammar's conditions beyond plain filters: sub-queries, costly tests and their logic. */
record ConditionRules(Grammar grammar) {

  Optional<String> subquery(Select select) {
    int form = random().index(8, 4, 2, 2, 3);
    if (form == 4) {
      return againstOwnTable(select);
    }
    return grammar
        .from
        .link(select, form == 0 || form == 3)
        .map(
            link ->
                switch (form) {
                  case 0 ->
                      (random().chance(0.45) ? "NOT " : "")
                          + ("EXISTS (" + link.correlated().sql("1") + ")");
                  case 1 -> in(link, random().chance(0.15) ? " NOT IN " : " IN ");
                  case 2 -> inArray(link);
                  default ->
                      againstNumber(Term.count("(" + link.correlated().sql("count(*)") + ")"));
                });
  }

  /** Draws any condition. */
  String condition(Select select) {
    return switch (random().index(0.5, 8, 3, 5, 1.5, 0.7, 0.2)) {
      case 0 -> filter(select);
      case 1 -> subqueryOrFilter(select);
      case 2 -> costly(select).orElseGet(() -> filter(select));
      case 3 ->
          "("
              + filter(select)
              + " OR "
              + (random().chance(0.7) ? subqueryOrFilter(select) : filter(select))
              + ")";
      case 4 -> "CASE WHEN " + filter(select) + " THEN " + subqueryOrFilter(select) + " END";
      case 5 -> betweenColumns(select).orElseGet(() -> filter(select));
      default -> "now() " + (random().chance(0.6) ? "<" : ">") + " '2000-01-01'";
    };
  }

  /** Draws a filter on one source, with values that it may hold. */
  String filter(Select select) {
    return filter(random().pick(select.sources()));
  }

  String filter(FromItem source) {
    List<Term> computed =
        source.terms().stream()
            .filter(term -> term.isNumber() && !source.isStored(term.column()))
            .toList();
    if (!computed.isEmpty() && random().chance(0.85)) {
      return againstNumber(random().pick(computed));
    }
    return source
        .rows()
        .flatMap(
            rows -> {
              Set<String> missing =
                  rows.table().columns().stream()
                      .filter(column -> !source.columns().contains(column))
                      .map(Table.Column::name)
                      .collect(Collectors.toSet());
              return grammar.blocks.draw(rows.copy(), 1, 0.4, missing).stream().findFirst();
            })
        .map(filter -> FilterSql.sql(filter, source.alias()))
        .orElse("true");
  }

  String having(Select select) {
    Term measure = random().chance(0.7) ? Term.count("count(*)") : grammar.values.aggregate(select);
    return measure.isNumber()
        ? measure.sql() + (random().chance(0.85) ? " > " : " = ") + threshold()
        : measure.sql() + " IS NOT NULL";
  }

  String in(Link link, String operator) {
    String keys = link.inner().sql(Term.list(link.innerKeys()));
    if (random().chance(0.2)) {
      keys += " " + grammar.queries.orderBy(link.inner()) + " LIMIT " + threshold();
    }
    return "(" + Term.list(link.outerKeys()) + ")" + operator + "(" + keys + ")";
  }

  String inArray(Link link) {
    Term key = link.outerKeys().get(0);
    return link.outerKeys().size() == 1 && key.isSortable() && grammar.takesArraySearch()
        ? key.sql() + " = ANY (ARRAY(" + link.inner().sql(Term.list(link.innerKeys())) + "))"
        : in(link, " IN ");
  }

  private String subqueryOrFilter(Select select) {
    return subquery(select).orElseGet(() -> filter(select));
  }

  /** Compares a column with its values in other rows of its table, or of its group there. */
  private Optional<String> againstOwnTable(Select select) {
    FromItem outer = select.main();
    List<Term> terms =
        outer.terms().stream()
            .filter(it -> it.hasExtremes() && outer.isStored(it.column()))
            .toList();
    if (terms.isEmpty()) {
      return Optional.empty();
    }
    Term term = random().pick(terms, it -> it.column().kind() == Table.Kind.TEXT ? 0.2 : 1);
    Select inner =
        grammar
            .from
            .sameGroup(outer)
            .filter(unused -> random().chance(0.5))
            .map(Link::correlated)
            .orElseGet(() -> grammar.from.table(outer.rows().orElseThrow().table().name()));
    String other = inner.main().term(term.column().name()).sql();
    return Optional.of(
        term.sql()
            + switch (random().index(term.isNumber() ? 3 : 0, 3, 2, 1)) {
              case 0 -> " > (" + inner.sql("avg(" + other + ")") + ")";
              case 1 -> " = (" + inner.sql("max(" + other + ")") + ")";
              case 2 -> " >= ALL (" + inner.sql(other) + ")";
              default -> " < ANY (" + inner.sql(other) + ")";
            });
  }

  /** Draws a test that has to read the whole of a long value. */
  Optional<String> costly(Select select) {
    return grammar
        .values
        .longValue(select)
        .map(
            value -> {
              String text = value.term().asText();
              String word = value.word();
              return switch (random().index(3, 4, 3, 2, 1, 1)) {
                case 0 -> value.vector() + " @@ " + value.search();
                case 1 -> text + " LIKE '%" + word + "%'";
                case 2 -> text + " ILIKE '%" + word + "%'";
                case 3 -> text + " ~* '" + word + ".*[0-9]'";
                case 4 -> "md5(" + text + ") < '4'";
                default -> "length(" + text + ") > " + random().wholeLogUniform(2, 2_000);
              };
            });
  }

  private Optional<String> betweenColumns(Select select) {
    Term left = grammar.values.key(select);
    return grammar
        .values
        .column(
            select,
            it ->
                !it.equals(left)
                    && it.isSortable()
                    && it.column().type().equals(left.column().type()))
        .map(right -> left.sql() + random().pick(List.of(" < ", " <> ", " = ")) + right.sql());
  }

  private String againstNumber(Term term) {
    return term.sql()
        + switch (random().index(4, 3, 2)) {
          case 0 -> " <= " + threshold();
          case 1 -> " > " + threshold();
          default -> " = 1";
        };
  }

  private int threshold() {
    return random().wholeLogUniform(1, 100);
  }

  private RandomChoices random() {
    return grammar.random;
  }
}
