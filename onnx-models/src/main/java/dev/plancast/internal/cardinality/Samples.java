package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Memo;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model's samples, less those that their tables have outgrown. Threads may share one. */
final class Samples {
  /** Each takes a bit for each sampled row, so 8 MB in all for a sample of half a million. */
  private static final int REMEMBERED_CONDITIONS = 128;

  private record Condition(TableSample sample, Predicate term, @Nullable ZoneId zone) {}

  private final Memo<Optional<Restriction>> restrictions = new Memo<>(REMEMBERED_CONDITIONS);
  private final Snapshot snapshot;
  private final Growth growth;
  private final boolean used;

  Samples(Snapshot snapshot, Growth growth, boolean used) {
    this.snapshot = snapshot;
    this.growth = growth;
    this.used = used;
  }

  @Nullable Table table(PlanNode.Target target) {
    return snapshot.catalog().find(target.schema(), target.relation()).orElse(null);
  }

  @Nullable TableSample of(Table table) {
    return used && growth.leavesUsable(table.name())
        ? snapshot.sample(table.name()).orElse(null)
        : null;
  }

  /** Returns the sample of a partition's root. In format 1 each partition has its own instead. */
  @Nullable TableSample ofRoot(PlanNode.Target target) {
    return target.relation().isEmpty()
        ? null
        : snapshot.catalog().rootOf(target.schema(), target.relation()).map(this::of).orElse(null);
  }

  /**
   * Applies a condition to a sample, if that can judge it. Statements differ in few of their
   * conditions, so the answer is remembered.
   */
  Optional<Restriction> restrict(TableSample sample, Predicate term, @Nullable ZoneId zone) {
    return restrictions.get(
        new Condition(sample, term, zone),
        () ->
            sample
                .matches(term, zone)
                .map(bits -> Restriction.of(sample, parentKey(sample), term, bits)));
  }

  /** Returns the columns by which a table's rows were sampled with their parents, or none. */
  private List<String> parentKey(TableSample sample) {
    return snapshot.parentKey(sample.table().name()).map(JoinEdge::leftColumns).orElse(List.of());
  }

  Growth growth() {
    return growth;
  }
}
