package dev.plancast.internal.inference;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import java.time.Instant;
import java.util.Optional;

/** A scorer that walks plans with a model's tables and samples. Threads may share one. */
abstract class WalkingScorer implements Scorer {
  final PlanEncoder encoder;
  private final Catalog catalog;
  private final Optional<Instant> sampledAt;

  WalkingScorer(ModelContents model) {
    this.encoder = model.encoder();
    this.catalog = model.snapshot().catalog();
    this.sampledAt = model.snapshot().sampledAt();
  }

  @Override
  public boolean needsSchemas(Plan plan) {
    return plan.root().anyMatch(this::isAmbiguous);
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public Optional<Instant> sampledAt() {
    return sampledAt;
  }

  @Override
  public void rescale(TableName table, double growth) {
    encoder.rescale(table, growth);
  }

  @Override
  public void gainedIndex(TableName table) {
    encoder.gainedIndex(table);
  }

  @Override
  public void lostIndex(TableName table) {
    encoder.lostIndex(table);
  }

  private boolean isAmbiguous(PlanNode node) {
    return node.target().schema().isEmpty() && catalog.isAmbiguous(node.target().relation());
  }
}
