package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The grammar's filters for a query that reads an index in order until enough rows match. The
 * matches lie near, far away or nowhere. For one thread.
 */
record IndexWalks(Snapshot snapshot, JoinWalker walker, Blocks blocks, RandomChoices random) {

  IndexWalks(Grammar grammar) {
    this(grammar.snapshot, grammar.walker, grammar.blocks, grammar.random);
  }

  /** Draws filters on the larger of two tables, if it has an index on a sampled column. */
  Optional<Select> draw() {
    TableName one = walker.start().root();
    TableName other = walker.start().root();
    CandidateRows rows =
        new CandidateRows(snapshot, blocks.rows(one) > blocks.rows(other) ? one : other, random);
    List<List<String>> indexes =
        rows.table().indexes().stream()
            .map(index -> index.columns().stream().takeWhile(rows::isComparable).toList())
            .filter(columns -> !columns.isEmpty())
            .toList();
    if (indexes.isEmpty()) {
      return Optional.empty();
    }
    List<String> index = random.pick(indexes);
    int fixed = random.chance(0.7) ? index.size() - 1 : 0;
    String order = index.get(fixed);
    boolean descending = random.chance(0.6);
    List<Predicate> filters = new ArrayList<>(blocks.equalities(rows, index.subList(0, fixed)));
    filters.addAll(filters(rows, order, descending));
    Select select = blocks.of(rows, filters);
    Term key = select.main().term(order);
    if (random.chance(0.1)) {
      ColumnSample keys = rows.column(order).orElseThrow();
      String last = Quotes.literal(keys.text(random.between(1, keys.distinct())));
      select.where(key.sql() + (descending ? " < " : " > ") + last);
    }
    return Optional.of(select.inOrder(new Select.IndexOrder(key, descending)));
  }

  private List<Predicate> filters(CandidateRows rows, String order, boolean descending) {
    return switch (random.index(1, 3, 5, 2)) {
      case 0 -> List.of();
      case 1 -> blocks.draw(rows, random.between(1, 2), 0.5, Set.of(order));
      case 2 -> far(rows, order, descending);
      default -> unrelated(rows, order);
    };
  }

  /** Takes values from the rows that come last, and prefers those that the first rows lack. */
  private List<Predicate> far(CandidateRows rows, String order, boolean descending) {
    CandidateRows first = rows.copy();
    first.keepEnd(order, 0.02, descending);
    rows.keepEnd(order, random.logUniform(0.005, 0.7), !descending);
    List<Predicate> filters = List.of();
    for (int attempt = 0; attempt < 5; attempt++) {
      filters = blocks.draw(rows.copy(), random.between(1, 2), 0.3, Set.of(order));
      if (!filters.stream().allMatch(first.copy()::narrow)) {
        break;
      }
    }
    return filters;
  }

  /** Takes each filter's values from other rows, so that often no row passes them all. */
  private List<Predicate> unrelated(CandidateRows rows, String order) {
    List<Predicate> filters = new ArrayList<>();
    Set<String> used = new HashSet<>(Set.of(order));
    for (int i = random.between(2, 3); i > 0; i--) {
      for (Predicate filter : blocks.draw(rows.copy(), 1, 0.3, used)) {
        filters.add(filter);
        FilterSql.columns(filter).forEach(used::add);
      }
    }
    return filters;
  }
}
