package dev.plancast.training.sample;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import dev.plancast.training.database.ReadOnly;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Samples a child table as all the children of the sampled parents, which then have their parent's
 * weight. Rows without a parent, and those of a parent with very many, are sampled apart, by page.
 * For one thread.
 */
final class ChildSampler {
  /** A parent with more children than this would take too much of the sample. */
  private static final int HEAVY_ROWS = 512;

  /** Bounds the reading for a heavy parent that the pages didn't show. */
  private static final int MOST_ROWS_PER_PARENT = 4 * HEAVY_ROWS;

  private static final int PAGES = 1_000;

  final SampledRows sample;
  private final TableProfile profile;
  private final JoinEdge join;
  private final SampledRows parents;
  private final int[] parentKey;
  private final KeyProbe probe;
  private Map<String, Double> heavy = Map.of();

  ChildSampler(JoinEdge join, TableProfile profile, SampledRows parents) {
    this.join = join;
    this.profile = profile;
    this.parents = parents;
    sample = profile.none();
    sample.withParents = true;
    parentKey = parents.positions(join.rightColumns());
    probe =
        new KeyProbe(
            parents.table, join.rightColumns(), sample, join.leftColumns(), MOST_ROWS_PER_PARENT);
  }

  /**
   * Tells whether indexes serve every lookup that sampling would make.
   *
   * @param parent as for {@link #readApart}
   */
  boolean isIndexed(ReadOnly transaction, Source source, @Nullable Source parent)
      throws SQLException {
    return parentKey.length > 0
        && sample.positions(join.leftColumns()).length > 0
        && probe.isIndexed(transaction, source)
        && (parent == null
            || new KeyProbe(sample.table, join.leftColumns(), parents, join.rightColumns(), 1)
                .isIndexed(transaction, parent));
  }

  /**
   * Finds the heavy parents, and samples the rows that no other parent leads to.
   *
   * @param parent where to look for a row's parent, or null if a foreign key promises one
   * @param share of the table that is expected in the sample
   */
  ChildSampler readApart(
      ReadOnly transaction, Source source, @Nullable Source parent, double share, long seed)
      throws SQLException {
    StringJoiner apart = new StringJoiner(" OR ", "(", ")");
    StringJoiner equal = new StringJoiner(" AND ");
    for (int i = 0; i < parentKey.length; i++) {
      String column = "own." + Quotes.name(join.leftColumns().get(i));
      apart.add(column + " IS NULL");
      equal.add("parent." + Quotes.name(join.rightColumns().get(i)) + " = " + column);
    }
    if (parentKey.length == 1) {
      heavy =
          new TreeMap<>(
              KeyCounter.onPages(transaction, source, join.leftColumns().get(0), PAGES, ~seed)
                  .rows());
      heavy.values().removeIf(rows -> rows <= HEAVY_ROWS);
      apart.add(ColumnValues.text(join.leftColumns().get(0)) + " = ANY (?::text[])");
    }
    if (parent != null) {

      apart.add(
          "(SELECT 1 FROM "
              + parent.select("1", "parent", equal.toString())
              + " AS found LIMIT 1) IS NULL");
    }
    List<String> parameters =
        parentKey.length == 1 ? List.of(Quotes.array(List.copyOf(heavy.keySet()))) : List.of();
    new RowSampler(transaction, source, sample, Strata.NONE, seed)
        .take(
            new RowSampler.Pool(apart.toString(), parameters, source.share(PAGES)),
            (int) Math.ceil(share * profile.rows() / 2),
            SampledRows.APART);
    return this;
  }

  /** Returns the children of some parents. */
  List<SampledRows.Row> childrenOf(ReadOnly transaction, Source source, List<SampledRows.Row> some)
      throws SQLException {
    List<List<String>> keys = new ArrayList<>();
    List<SampledRows.Row> owners = new ArrayList<>();
    for (SampledRows.Row parent : some) {
      List<String> key = SampledRows.key(parent, parentKey);
      if (!key.isEmpty() && !heavy.containsKey(key.get(0))) {
        keys.add(key);
        owners.add(parent);
      }
    }
    List<SampledRows.Row> children = new ArrayList<>();
    probe.read(
        transaction,
        source,
        keys,
        (key, row) -> children.add(sample.read(owners.get(key).stratum(), row)));
    return children;
  }

  /** Gives the children their parents' weights, once those are final. */
  void finish() {
    System.arraycopy(parents.weights, 0, sample.weights, 0, SampledRows.APART);
  }

  /** Adds the key's counts: the heavy parents' rows, and the mean of the others. */
  TableSample withCounts(TableSample coded, double parentRows) {
    ColumnSample column =
        parentKey.length == 1 ? coded.column(join.leftColumns().get(0)).orElse(null) : null;
    if (column == null) {
      return coded;
    }
    double withParents =
        coded.weights().strata().stream()
            .filter(Weights.Stratum::withParent)
            .mapToDouble(it -> it.size() * it.weight())
            .sum();
    return coded.with(
        column.withCounts(
            KeyCounter.canonical(column, heavy),
            withParents / Math.max(1, parentRows - heavy.size())));
  }
}
