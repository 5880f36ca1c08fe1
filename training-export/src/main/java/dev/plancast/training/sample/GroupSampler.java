package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.training.database.ReadOnly;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Samples a group of tables within its bytes and its time. For one thread. */
final class GroupSampler {
  /** Children often take less space than their trial rows suggest, so more parents are at hand. */
  private static final double SPARE_PARENTS = 1.5;

  private final TableReader tables;
  private final Catalog catalog;
  private final Usage usage;
  private final int mostRows;
  private final long seed;

  /**
   * What was sampled.
   *
   * @param children by their join to the parent
   */
  record Sampled(SampledRows parent, Map<JoinEdge, ChildSampler> children) {}

  GroupSampler(TableReader tables, Catalog catalog, Usage usage, int mostRows, long seed) {
    this.tables = tables;
    this.catalog = catalog;
    this.usage = usage;
    this.mostRows = mostRows;
    this.seed = seed;
  }

  /** Returns nothing if the trial rows are all that there was space or time for. */
  Optional<Sampled> sample(TableGroup group, double bytes, Instant deadline) throws SQLException {
    TableProfile profile = group.parent();
    double share = Math.min(1, bytes / Math.max(1, group.wholeBytes()));
    // The rows of a table that is to be whole are an estimate, and may be a few more.
    double spare = share == 1 ? 2 : group.children().isEmpty() ? 1 : SPARE_PARENTS;
    int wanted = (int) Math.min(mostRows, spare * share * profile.rows());
    if (group.children().isEmpty()
        && (profile.trial().complete || wanted <= profile.trial().rows.size())) {
      return Optional.empty();
    }
    Strata strata =
        share == 1
            ? Strata.NONE
            : Strata.of(profile.trial(), usage.of(profile.table().name()).filtered());
    TableReader.Reading<SampledRows> reading =
        (transaction, source) ->
            new RowSampler(transaction, source, profile.none(), strata, seed)
                .take(wanted, share == 1 ? Integer.MAX_VALUE : wanted);
    SampledRows parents =
        (strata.hasAges()
                ? tables.lookUp(profile.table(), deadline, reading)
                : tables.read(profile.table(), deadline, reading))
            .orElse(null);
    if (parents == null) {
      return Optional.empty();
    }
    Map<JoinEdge, ChildSampler> children = new LinkedHashMap<>();
    for (Map.Entry<JoinEdge, TableProfile> entry : group.children().entrySet()) {
      ChildSampler child = new ChildSampler(entry.getKey(), entry.getValue(), parents);

      tables
          .lookUp(
              child.sample.table,
              deadline,
              (transaction, source) ->
                  child.readApart(
                      transaction,
                      source,
                      parentToCheck(transaction, entry.getKey(), parents.table),
                      share,
                      seed))
          .ifPresent(unused -> children.put(entry.getKey(), child));
    }
    if (!children.isEmpty()) {
      int done = addChildren(parents, List.copyOf(children.values()), bytes, deadline);
      if (done == 0) {
        children.clear();
      } else {
        parents.keepFirst(done);
      }
      children.values().forEach(ChildSampler::finish);
    }
    return Optional.of(new Sampled(parents, children));
  }

  /** Tells whether indexes let a table be sampled as the children of another. */
  boolean canFollow(JoinEdge join, TableProfile child, TableProfile parent, Instant deadline)
      throws SQLException {
    ChildSampler sampler = new ChildSampler(join, child, parent.none());
    return tables
        .lookUp(
            child.table(),
            deadline,
            (transaction, source) ->
                sampler.isIndexed(
                    transaction, source, parentToCheck(transaction, join, parent.table())))
        .orElse(false);
  }

  /** Returns where to look for a child's parent, or null if a foreign key promises one. */
  private @Nullable Source parentToCheck(ReadOnly transaction, JoinEdge join, Table parent)
      throws SQLException {
    return catalog.foreignKeys().contains(join) ? null : tables.source(transaction, parent);
  }

  /** Goes through the parents in their random order, and returns how many have their children. */
  private int addChildren(
      SampledRows parents, List<ChildSampler> children, double bytes, Instant deadline)
      throws SQLException {
    int step = Math.min(KeyProbe.KEYS_AT_ONCE, 1 + parents.rows.size() / 16);
    int done = 0;
    while (done < parents.rows.size()) {
      double used = parents.bytes() * done / parents.rows.size();
      for (ChildSampler child : children) {
        used += child.sample.bytes();
      }
      if (done > 0
          && (used > bytes || children.stream().anyMatch(it -> it.sample.rows.size() > mostRows))) {
        break;
      }
      List<SampledRows.Row> some =
          parents.rows.subList(done, Math.min(parents.rows.size(), done + step));
      List<List<SampledRows.Row>> found = new ArrayList<>();
      for (ChildSampler child : children) {
        tables
            .lookUp(
                child.sample.table,
                deadline,
                (transaction, source) -> child.childrenOf(transaction, source, some))
            .filter(rows -> child.sample.rows.size() + rows.size() <= ColumnSample.MAX_ROWS)
            .ifPresent(found::add);
      }
      if (found.size() < children.size()) {
        break;
      }
      for (int i = 0; i < found.size(); i++) {
        children.get(i).sample.rows.addAll(found.get(i));
      }
      done += some.size();
    }
    return done;
  }
}
