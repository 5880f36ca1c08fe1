package dev.plancast.internal.inference;

import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.Layout;
import java.util.List;
import java.util.Map;

/** A model's graph on one processor, run on the caller's thread. Threads may share one. */
public final class Graph implements Runner {

  /** Each level copies the states before it, so the CPU takes a larger batch in parts. */
  private static final int CPU_NODES = 256;

  private final OnnxSession session;
  private final Layout layout;
  private final int stateWidth;
  private final int mostNodes;

  /** Opens a graph on the CPU if the device says so, and otherwise on the GPU that it names. */
  public Graph(byte[] onnx, Layout layout, int stateWidth, Device device) {
    this.session = OnnxSession.open(onnx, device);
    this.layout = layout;
    this.stateWidth = stateWidth;
    this.mostNodes = device.kind() == Device.Kind.CPU ? CPU_NODES : Integer.MAX_VALUE;
  }

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    for (int from = 0, to; from < fresh.size(); from = to) {
      to = from + Math.min(mostNodes, fresh.size() - from);
      Batch batch = new Batch(fresh.subList(from, to), results, layout, stateWidth);
      float[][] rows = session.run(batch);
      for (int i = 0; i < rows.length; i++) {
        results.put(batch.nodes().get(i), rows[i]);
      }
    }
  }

  @Override
  public void close() {
    session.close();
  }
}
