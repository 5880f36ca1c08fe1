package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.storage.ModelException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;

/** Opens a model's graph on the processors that a {@link Device} asks for. */
final class Runners {

  private static final System.Logger LOG = System.getLogger("dev.plancast");

  /** A batch for the GPU starts after this wait, or with this many nodes. */
  private static final Duration LONGEST_WAIT = Duration.ofNanos(500_000);

  private static final int MOST_NODES = 4_096;

  /** The sizes of batch on which the CPU and the GPU are compared. */
  private static final List<Integer> TIMED_PLANS = List.of(1, 4, 16, 64, 256, 512);

  private Runners() {}

  static Runner open(ModelContents model, PlanEncoder encoder, Device device) {
    Runner cpu = runner(model, encoder, Device.CPU);
    if (device.kind() == Device.Kind.CPU) {
      return cpu;
    }
    try {
      return withGpu(cpu, runner(model, encoder, device), encoder, device);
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

  private static Runner runner(ModelContents model, PlanEncoder encoder, Device device) {
    int stateWidth = model.manifest().outputs().stateWidth();
    return new Graph(model.graph(), encoder.layout(), stateWidth, device);
  }

  private static Runner withGpu(Runner cpu, Runner gpu, PlanEncoder encoder, Device device) {
    String choice = "plancast scores plans with CUDA device " + device.gpu();
    try {
      if (device.kind() == Device.Kind.CUDA) {
        // A GPU that can't run the graph fails the connect, and doesn't fall back later.
        gpu.run(nodes(encoder, 1), new HashMap<>());
        LOG.log(Level.INFO, choice);
        return batched(gpu, cpu);
      }
      Router router =
          new Router(cpu, gpu, TIMED_PLANS.stream().map(plans -> nodes(encoder, plans)).toList());
      if (router.usesGpu()) {
        LOG.log(Level.INFO, choice + ", " + router);
        return batched(router, cpu);
      }
    } catch (ModelException e) {
      gpu.close();
      throw e;
    }
    gpu.close();
    LOG.log(Level.INFO, "plancast scores plans on the CPU, which was faster than the GPU");
    return cpu;
  }

  /** The CPU alone needs no batching: callers that each run their own plan use every core. */
  private static Runner batched(Runner gpu, Runner cpu) {
    return new Failover(new MicroBatcher(gpu, LONGEST_WAIT, MOST_NODES), cpu);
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
