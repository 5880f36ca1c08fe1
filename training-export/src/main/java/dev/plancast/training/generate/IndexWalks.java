package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.TrainingQuery.Origin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Queries that read an index in order until enough rows match: {@code ORDER BY ... LIMIT}, {@code
 * min} and {@code max}. The matches lie near, far away or nowhere. For one thread.
 */
record IndexWalks(Snapshot snapshot, Blocks blocks, Outputs outputs, RandomChoices random) {
  private static final String ALIAS = Blocks.alias(0);

  /** Draws a query on a table, if it has an index on a sampled column. */
  Optional<TrainingQuery> draw(TableName name) {
    CandidateRows rows = new CandidateRows(snapshot, name, random);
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
    return Optional.of(
        finish(Block.of(rows.table(), filters), rows.column(order).orElseThrow(), descending));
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

  private TrainingQuery finish(Block block, ColumnSample order, boolean descending) {
    String key = Block.Source.column(ALIAS, order.name());
    String sorting = " ORDER BY " + key + (descending ? " DESC" : "");
    String columns = outputs.projection(block);
    boolean hasExtremes = order.kind() != Table.Kind.LABEL && order.kind() != Table.Kind.BOOLEAN;
    return switch (random.index(12, hasExtremes ? 5 : 0, 2, 2)) {
      case 0 -> outputs.limited(query(block.select(columns) + sorting));
      case 1 -> query(block.select((descending ? "max(" : "min(") + key + ")"));
      case 2 -> {
        String last = Quotes.literal(order.text(random.between(1, order.distinct())));
        yield outputs.limited(
            query(block.select(columns, key + (descending ? " < " : " > ") + last) + sorting));
      }
      default -> {
        double skipped = Math.max(20, block.last().table().rows() / 2);
        yield outputs.limited(
            query(
                block.select(columns)
                    + sorting
                    + " OFFSET "
                    + random.wholeLogUniform(10, skipped)));
      }
    };
  }

  private static TrainingQuery query(String sql) {
    return TrainingQuery.of(sql, Origin.INDEX_WALK);
  }
}
