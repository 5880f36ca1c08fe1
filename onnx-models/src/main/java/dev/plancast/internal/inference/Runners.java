package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelException;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;

/** Opens a model's graph on the processors that a {@link Device} asks for. */
final class Runners {

  private static final System.Logger LOG = System.getLogger("dev.plancast");
  private static final Duration LONGEST_WAIT = Duration.ofNanos(500_000);
  private static final int MOST_NODES = 4_096;
  private static final List<Integer> TIMED_PLANS = List.of(1, 4, 16, 64, 256, 512);

  private Runners() {}

  static Runner open(ModelContents model, PlanEncoder encoder, Device device) {
    int width = model.manifest().outputs().stateWidth();
    Runner cpu = new GraphRunner(Graph.open(model.graph(), Device.CPU), encoder.layout(), width);
    if (device.kind() == Device.Kind.CPU) {
      return cpu;
    }
    try {
      return withGpu(
          cpu,
          new GraphRunner(Graph.open(model.graph(), device), encoder.layout(), width),
          encoder,
          device);
    } catch (ModelException e) {
      if (device.kind() == Device.Kind.CUDA) {
        cpu.close();
        throw e;
      }
      LOG.log(
          Level.INFO, "plancast scores plans on the CPU, having found no CUDA device that works");
      LOG.log(Level.DEBUG, "Why CUDA isn't used", e);
      return cpu;
    }
  }

  private static Runner withGpu(Runner cpu, Runner gpu, PlanEncoder encoder, Device device) {
    Router router;
    try {
      gpu.run(nodes(encoder, 1), new HashMap<>());
      router =
          device.kind() == Device.Kind.CUDA
              ? Router.toGpu(cpu, gpu)
              : Router.byTiming(
                  cpu, gpu, TIMED_PLANS.stream().map(plans -> nodes(encoder, plans)).toList());
    } catch (ModelException e) {
      gpu.close();
      throw e;
    }
    if (!router.usesGpu()) {
      gpu.close();
      LOG.log(Level.INFO, "plancast scores plans on the CPU, which was faster than the GPU");
      return cpu;
    }
    LOG.log(Level.INFO, "plancast scores plans with CUDA device " + device.gpu() + ", " + router);
    // The CPU alone needs no batching: callers that each run their own plan use every core.
    return new MicroBatcher(router, LONGEST_WAIT, MOST_NODES);
  }

  /** Returns the nodes of this many plans of an everyday size and depth. */
  private static List<EncodedNode> nodes(PlanEncoder encoder, int plans) {
    String leaf = "{\"Node Type\": \"Result\", \"Plan Rows\": 1}";
    String tree = leaf;
    for (int i = 0; i < 4; i++) {
      tree =
          "{\"Node Type\": \"Nested Loop\", \"Plan Rows\": 1, \"Plans\": ["
              + tree
              + ", "
              + leaf
              + "]}";
    }
    Plan plan = PlanParser.parse("[{\"Plan\": " + tree + "}]");
    return Stream.generate(() -> encoder.encode(plan))
        .limit(plans)
        .flatMap(encoded -> encoded.nodes().stream())
        .toList();
  }
}
