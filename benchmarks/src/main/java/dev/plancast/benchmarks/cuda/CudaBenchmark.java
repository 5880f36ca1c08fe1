package dev.plancast.benchmarks.cuda;

import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.training.fit.Example;
import dev.plancast.training.label.LabelStore;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times scoring on each device, for several sizes of batch. It needs a GPU. */
@Command(name = "cuda", mixinStandardHelpOptions = true)
public final class CudaBenchmark implements Runnable {

  private static final int PLANS = 1_024;
  private static final int ROUNDS = 5;

  @Option(names = "--model", required = true, description = "A trained model.")
  private Path model = Path.of("");

  @Option(names = "--labels", required = true, description = "A label folder, for its plans.")
  private Path labels = Path.of("");

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new CudaBenchmark()).execute(arguments));
  }

  @Override
  public void run() {
    ModelContents contents = ModelFile.read(model);
    Scorer gpu;
    try {
      gpu = open(contents, Device.CUDA);
    } catch (ModelException e) {
      System.out.println("Skipped: " + e.getMessage());
      return;
    }
    List<Example> examples = LabelStore.read(labels).examples();
    List<Plan> plans =
        IntStream.range(0, PLANS).mapToObj(i -> examples.get(i % examples.size()).plan()).toList();
    try (gpu;
        Scorer cpu = open(contents, Device.CPU);
        Scorer auto = open(contents, Device.AUTO)) {
      MarkdownTable.header(
          "Plans in a batch", "CPU, µs a plan", "cuda, times that", "auto, times that");
      for (int size : List.of(1, 16, 256)) {
        double[] micros = microsPerPlan(List.of(cpu, gpu, auto), plans, size);
        MarkdownTable.row(
            String.valueOf(size),
            MarkdownTable.number(micros[0]),
            MarkdownTable.number(micros[1] / micros[0]),
            MarkdownTable.number(micros[2] / micros[0]));
      }
    }
  }

  /** Returns each scorer's best round. The scorers take turns, so that noise meets all alike. */
  private static double[] microsPerPlan(List<Scorer> scorers, List<Plan> plans, int size) {
    double[] best = new double[scorers.size()];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    for (int turn = 0; turn < ROUNDS * best.length; turn++) {
      int scorer = turn % best.length;
      long start = System.nanoTime();
      for (int from = 0; from < PLANS; from += size) {
        scorers.get(scorer).scoreAll(plans.subList(from, from + size));
      }
      best[scorer] = Math.min(best[scorer], (System.nanoTime() - start) / 1e3 / PLANS);
    }
    return best;
  }

  // With no memory pool, so that every plan reaches the device.
  private static Scorer open(ModelContents contents, Device device) {
    return new ModelScorer(contents, device, 0, () -> PlannerScorer.INSTANCE);
  }
}
