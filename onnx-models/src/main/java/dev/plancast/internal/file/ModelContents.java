package dev.plancast.internal.file;

import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringEncoder;

/** Everything in a model file. Immutable. */
public record ModelContents(
    Manifest manifest,
    byte[] graph,
    Vocabulary vocabulary,
    Snapshot snapshot,
    StringEncoder strings) {

  /** Returns a new encoder of plans for this model's graph. */
  public PlanEncoder encoder() {
    return new PlanEncoder(manifest.features(), vocabulary, snapshot, strings);
  }
}
