package dev.plancast.training.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The FROM and WHERE of a query, as they are put together. For one thread. */
final class Select {

  /** An order in which an index gives the rows. */
  record IndexOrder(Term key, boolean descending) {
    String sql() {
      return key.sql() + (descending ? " DESC" : "");
    }
  }

  private final List<FromItem> sources = new ArrayList<>();
  private final StringBuilder from = new StringBuilder();
  private final List<String> conditions = new ArrayList<>();
  private Optional<IndexOrder> order = Optional.empty();

  Select(FromItem first) {
    sources.add(first);
    from.append(first.item());
  }

  /** Adds a source. An empty condition is for a cross join. */
  Select join(String kind, FromItem source, String on) {
    sources.add(source);
    from.append(' ').append(kind).append(' ').append(source.item());
    from.append(on.isEmpty() ? "" : " ON " + on);
    return this;
  }

  Select where(String condition) {
    conditions.add(condition);
    return this;
  }

  Select where(List<String> further) {
    conditions.addAll(further);
    return this;
  }

  /** Notes the order for which the filters were drawn. */
  Select inOrder(IndexOrder wanted) {
    order = Optional.of(wanted);
    return this;
  }

  Optional<IndexOrder> order() {
    return order;
  }

  List<FromItem> sources() {
    return List.copyOf(sources);
  }

  /** Returns the first source that has a table's rows, or else the first of all. */
  FromItem main() {
    return sources.stream().filter(it -> it.rows().isPresent()).findFirst().orElse(sources.get(0));
  }

  List<Term> terms(Predicate<Term> wanted) {
    return sources.stream().flatMap(source -> source.terms().stream()).filter(wanted).toList();
  }

  List<String> conditions() {
    return List.copyOf(conditions);
  }

  String whereClause() {
    return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
  }

  String sql(String outputs) {
    return "SELECT " + outputs + " FROM " + from + whereClause();
  }
}
