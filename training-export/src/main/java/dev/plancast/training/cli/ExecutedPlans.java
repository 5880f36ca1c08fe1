package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.input.InputFiles;
import dev.plancast.training.report.Display;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The executed plans of some files, or a random draw of them if they would outgrow the heap. */
final class ExecutedPlans {

  private static final int MAX_NODES = 200_000;

  private record Entry(PlanInput input, long place, int nodes, long lot) {}

  private final PriorityQueue<Entry> kept =
      new PriorityQueue<>(Comparator.comparingLong(Entry::lot));
  private final SplittableRandom random = new SplittableRandom(0);
  private long nodesLeft;
  private long lastDropped = Long.MIN_VALUE;
  private long executed;
  private long skipped;

  private ExecutedPlans(int maxNodes) {
    nodesLeft = maxNodes;
  }

  /** Returns them in the files' order, and tells what is left out. */
  static List<PlanInput> of(InputFiles files, Consumer<String> notices) {
    return of(files, MAX_NODES, notices);
  }

  static List<PlanInput> of(InputFiles files, int maxNodes, Consumer<String> notices) {
    ExecutedPlans plans = new ExecutedPlans(maxNodes);
    PlanInput.forEach(files, plans::add, notices);
    if (plans.executed == 0) {
      throw new UserError(
          files.paths().get(0)
              + " holds no executed plan: save the output of EXPLAIN (ANALYZE, FORMAT JSON)");
    }
    if (plans.skipped > 0) {
      notices.accept(
          "Skipped "
              + Display.count((double) plans.skipped)
              + " plans that have no measured rows or time.");
    }
    if (plans.kept.size() < plans.executed) {
      notices.accept(
          "Took %s of %s plans at random."
              .formatted(Display.count(plans.kept.size()), Display.count((double) plans.executed)));
    }
    return plans.kept.stream()
        .sorted(Comparator.comparingLong(Entry::place))
        .map(Entry::input)
        .toList();
  }

  private void add(PlanInput input) {
    if (input.plan().executionMillis().isEmpty() || input.plan().root().actual().isEmpty()) {
      skipped++;
      return;
    }
    Entry entry = new Entry(input, executed++, input.plan().nodes().size(), random.nextLong());
    // Small plans would otherwise fill the room that a large one leaves.
    if (entry.lot() > lastDropped) {
      kept.add(entry);
      nodesLeft -= entry.nodes();
    }
    while (nodesLeft < 0) {
      Entry dropped = kept.remove();
      nodesLeft += dropped.nodes();
      lastDropped = dropped.lot();
    }
  }
}
