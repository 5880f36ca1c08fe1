package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The grammar's expressions: columns, functions, aggregates, windows and sub-queries. */
record ValueRules(Grammar grammar) {

  /** Stands in for a column where none will do. A bare number would mean a place in the list. */
  private static final Term CONSTANT = Term.count("(0 + 0)");

  /** The bytes of a value whose width the catalog doesn't know. */
  private static final double USUAL_WIDTH = 16;

  /** Draws anything that a select list may hold for each row. */
  Term value(Select select) {
    if (!grammar.elaborates(0.3)) {
      return column(select, term -> true).orElse(CONSTANT);
    }
    return switch (random().index(5, 6, 3, 3)) {
      case 0 -> computed(select);
      case 1 -> subquery(select);
      case 2 -> {
        String condition = grammar.conditions.condition(select);
        Term result = random().chance(0.5) ? subquery(select) : key(select);
        yield result.like("CASE WHEN " + condition + " THEN " + result.sql() + " END");
      }
      default -> wholeRow(select, random().pick(List.of("to_jsonb", "row_to_json")));
    };
  }

  /** Draws a column that can be sorted and grouped. */
  Term key(Select select) {
    return column(select, Term::isSortable).orElse(CONSTANT);
  }

  /** Mostly draws a column that an index of the main table gives in order. */
  Term indexedKey(Select select) {
    FromItem main = select.main();
    List<Term> indexed =
        main.terms().stream()
            .filter(Term::isSortable)
            .filter(
                term ->
                    main.rows()
                        .filter(it -> it.table().isIndexed(term.column().name()))
                        .isPresent())
            .toList();
    return indexed.isEmpty() || random().chance(0.2) ? key(select) : random().pick(indexed);
  }

  Term sortKey(Select select) {
    if (grammar.elaborates(0.15)) {
      return computed(select);
    }
    return random().chance(0.25) ? indexedKey(select) : key(select);
  }

  Term aggregate(Select select) {
    if (grammar.elaborates(0.25)) {
      return rarerAggregate(select);
    }
    Optional<Term> number = column(select, Term::isNumber);
    if (number.isEmpty() || random().chance(0.5)) {
      return Term.count(
          random().chance(0.85) ? "count(*)" : "count(DISTINCT " + key(select).sql() + ")");
    }
    String function = random().pick(List.of("sum", "avg", "min", "max"));
    return Term.number(function + "(" + number.get().sql() + ")");
  }

  private Term rarerAggregate(Select select) {
    Term key = key(select);
    return switch (random().index(3, 3, 2, 2, 4, 1)) {
      case 0 -> Term.count("count(*) FILTER (WHERE " + grammar.conditions.filter(select) + ")");
      case 1 -> Term.count("count(" + computed(select).sql() + ")");
      case 2 -> Term.text("string_agg(" + key.asText() + ", ',' ORDER BY " + key.sql() + ")");
      case 3 -> Term.of("array_agg(DISTINCT " + key.asText() + ")", "text[]", Table.Kind.OTHER);
      case 4 -> wholeRow(select, random().pick(List.of("json_agg", "jsonb_agg")));
      default -> key.like("percentile_disc(0.9) WITHIN GROUP (ORDER BY " + key.sql() + ")");
    };
  }

  Term window(Select select) {
    String partition = random().chance(0.6) ? "PARTITION BY " + indexedKey(select).sql() : "";
    String order = grammar.queries.orderBy(select);
    String over = " OVER (" + (partition + " " + order).strip();
    return switch (random().index(8, 3, 2, 2, 1)) {
      case 0 ->
          Term.count(random().pick(List.of("row_number()", "rank()", "dense_rank()")) + over + ")");
      case 1 -> Term.count("count(*) OVER (" + partition + ")");
      case 2 -> {
        Term key = key(select);
        yield key.like(random().pick(List.of("lag(", "lead(")) + key.sql() + ")" + over + ")");
      }
      case 3 -> {
        String frame =
            random().chance(0.5) ? "" : " ROWS " + random().wholeLogUniform(2, 100) + " PRECEDING";
        Term number = column(select, Term::isNumber).orElse(CONSTANT);
        String function = random().pick(List.of("sum(", "avg(", "max("));
        yield Term.number(function + number.sql() + ")" + over + frame + ")");
      }
      default -> Term.count("ntile(10)" + over + ")");
    };
  }

  /** Draws a function that returns a set for each row. */
  Term set(Select select) {
    List<Term> calls = new ArrayList<>();
    calls.add(Term.count("generate_series(1, " + random().wholeLogUniform(2, 50) + ")"));
    for (Term term : select.terms(it -> ExpressionFilters.isArray(it.column()))) {
      calls.add(Term.of("unnest(" + term.sql() + ")", "", Table.Kind.OTHER));
    }
    for (Term term : select.terms(it -> it.column().type().equals("jsonb"))) {
      calls.add(term.like("jsonb_path_query(" + term.sql() + ", '$.*')"));
    }
    column(select, it -> it.column().kind() == Table.Kind.TEXT)
        .ifPresent(it -> calls.add(Term.text("regexp_split_to_table(" + it.asText() + ", ' ')")));
    return random().pick(calls);
  }

  /** Draws a function of a column, whose result can be sorted. */
  Term computed(Select select) {
    Optional<LongValue> text = longValue(select);
    Optional<Term> other =
        column(select, it -> it.isNumber() || it.column().kind() == Table.Kind.TIME);
    if (text.isPresent() && (other.isEmpty() || random().chance(0.6))) {
      return ofLongValue(text.get());
    }
    Term term = other.orElse(CONSTANT);
    if (term.isNumber()) {
      return Term.number(
          random()
              .pick(
                  List.of("round(%s::numeric * 1.2, 2)", "(%s::numeric %% 10)", "coalesce(%s, 0)"))
              .formatted(term.sql()));
    }
    String unit = random().pick(List.of("hour", "day", "week", "month"));
    return switch (random().index(3, 1, 1)) {
      case 0 ->
          Term.of("date_trunc('" + unit + "', " + term.sql() + ")", "timestamp", Table.Kind.TIME);
      case 1 -> Term.number("extract(year FROM " + term.sql() + ")");
      default -> Term.text("to_char(" + term.sql() + ", 'YYYY-MM')");
    };
  }

  /** A column whose values may be long, and a word that some of them may hold. */
  record LongValue(Term term, String word) {
    String vector() {
      return "to_tsvector('english', " + term.asText() + ")";
    }

    String search() {
      return "plainto_tsquery('english', '" + word + "')";
    }
  }

  /** Draws a stored column, with a leaning to the widest. */
  Optional<LongValue> longValue(Select select) {
    FromItem source = random().pick(select.sources());
    List<Term> terms =
        source.terms().stream().filter(it -> it.isLong() && source.isStored(it.column())).toList();
    if (terms.isEmpty()) {
      return Optional.empty();
    }
    CandidateRows rows = source.rows().orElseThrow();
    Term term = random().pick(terms, it -> width(rows.table(), it.column()));
    return Optional.of(
        new LongValue(term, new ExpressionFilters(random()).word(rows, term.column())));
  }

  /** The catalog doesn't say whose the values stored out of line are, so each may own them. */
  static double width(Table table, Table.Column column) {
    Integer inRow = table.storage().widths().get(column.name());
    return (inRow == null ? USUAL_WIDTH : Math.max(1, inRow))
        + table.storage().toastBytes() / Math.max(1, table.rows());
  }

  private Term ofLongValue(LongValue value) {
    if (ExpressionFilters.isJson(value.term().column()) && random().chance(0.6)) {
      return Term.text("(" + value.term().sql() + " ->> '" + value.word() + "')");
    }
    String text = value.term().asText();
    return switch (random().index(2, 2, 3, 2, 2, 2, 1)) {
      case 0 -> Term.number("ts_rank(" + value.vector() + ", " + value.search() + ")");
      case 1 -> Term.count("strpos(" + text + ", '" + value.word() + "')");
      case 2 -> Term.text("lower(" + text + ")");
      case 3 -> Term.text("regexp_replace(" + text + ", '[aeiou]+', '', 'g')");
      case 4 -> Term.text("md5(" + text + ")");
      case 5 -> Term.text("left(" + text + ", " + random().between(1, 8) + ")");
      default -> Term.count("length(" + text + ")");
    };
  }

  private Term subquery(Select select) {
    Optional<Link> link = grammar.from.link(select, true);
    Select inner = link.map(Link::correlated).orElseGet(grammar.from::select);
    return switch (random().index(6, 2, link.isPresent() ? 1 : 0)) {
      case 0 -> grammar.queries.scalar(inner);
      case 1 -> Term.of("EXISTS (" + inner.sql("1") + ")", "boolean", Table.Kind.BOOLEAN);
      default ->
          Term.of("ARRAY(" + inner.sql(key(inner).asText()) + ")", "text[]", Table.Kind.OTHER);
    };
  }

  private Term wholeRow(Select select, String function) {
    FromItem source = random().pick(select.sources());
    // A function's alias stands for a single value, which row_to_json doesn't take.
    String row = source.rows().isPresent() ? source.alias() : "ROW(" + source.alias() + ".*)";
    return Term.of(
        function + "(" + row + ")",
        function.contains("jsonb") ? "jsonb" : "json",
        Table.Kind.OTHER);
  }

  Optional<Term> column(Select select, Predicate<Term> wanted) {
    List<Term> terms = select.terms(wanted);
    return terms.isEmpty() ? Optional.empty() : Optional.of(random().pick(terms));
  }

  private RandomChoices random() {
    return grammar.random;
  }
}
