package dev.plancast.internal.inference;

import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.Layout;
import java.util.List;
import java.util.Map;

/** Runs nodes as one batch, in one session, on the caller's thread. Threads may share one. */
public record GraphRunner(Graph graph, Layout layout, int stateWidth) implements Runner {

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    Batch batch = new Batch(fresh, results, layout, stateWidth);
    float[][] rows = graph.run(batch);
    for (int i = 0; i < rows.length; i++) {
      results.put(batch.nodes().get(i), rows[i]);
    }
  }

  @Override
  public void close() {
    graph.close();
  }
}
