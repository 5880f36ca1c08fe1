package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import java.util.List;
import java.util.Map;

/** Runs the network on plan nodes. Threads may share one. */
interface Runner extends AutoCloseable {

  /**
   * Puts each fresh node's row of results into the map.
   *
   * @param fresh at least one node, children before their parents
   * @param results holds the rows of the children that aren't fresh
   */
  void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results);

  @Override
  void close();
}
