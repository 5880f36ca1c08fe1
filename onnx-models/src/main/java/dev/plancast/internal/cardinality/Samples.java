package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a scan's table and sample, unless the sample is of no more use. Threads may share one. */
final class Samples {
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

  /** Returns the columns by which a table's rows were sampled with their parents, or none. */
  List<String> parentKey(TableSample sample) {
    return snapshot.parentKey(sample.table().name()).map(JoinEdge::leftColumns).orElse(List.of());
  }

  Growth growth() {
    return growth;
  }
}
