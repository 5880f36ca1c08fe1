package dev.plancast.training.fit;

import dev.plancast.training.UserError;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Examples to fit on, and others that are held out. Immutable. */
public record Split(List<Example> training, List<Example> validation) {

  private static final double HELD_OUT = 0.15;
  private static final int FEWEST_GROUPS = 5;

  /** A log with fewer shapes can't spare one. */
  private static final int FEWEST_SHAPES = 5;

  /**
   * Splits by group, and the log's shapes apart. Each side gets at least one query that ran to its
   * end.
   */
  public static Split of(List<Example> examples, long seed) {
    List<String> finished = groups(examples.stream().filter(Example::finished).toList(), seed);
    if (finished.size() < FEWEST_GROUPS) {
      throw new UserError(
          "training needs at least "
              + FEWEST_GROUPS
              + " different executed queries, and has "
              + finished.size()
              + ": give it more minutes, or more plans from EXPLAIN ANALYZE");
    }
    List<String> stopped = new ArrayList<>(groups(examples, seed));
    stopped.removeAll(new HashSet<>(finished));
    List<String> shapes = finished.stream().filter(Example::isLogged).toList();
    List<String> others = finished.stream().filter(group -> !Example.isLogged(group)).toList();
    Set<String> heldOut = new HashSet<>(heldOut(others));
    if (shapes.size() >= FEWEST_SHAPES) {
      heldOut.addAll(heldOut(shapes));
    }
    heldOut.addAll(stopped.subList(0, (int) (HELD_OUT * stopped.size())));
    List<Example> usable =
        examples.stream().filter(e -> e.finished() || e.timeoutMillis().isPresent()).toList();
    return new Split(
        usable.stream().filter(example -> !heldOut.contains(example.group())).toList(),
        usable.stream().filter(example -> heldOut.contains(example.group())).toList());
  }

  private static List<String> heldOut(List<String> groups) {
    return groups.subList(0, (int) Math.ceil(HELD_OUT * groups.size()));
  }

  /** Orders groups by a hash, so that a query which was held out stays so when labels are added. */
  private static List<String> groups(List<Example> examples, long seed) {
    return examples.stream()
        .map(Example::group)
        .distinct()
        .sorted(
            Comparator.comparingLong(
                group -> new SplittableRandom((seed << 32) + group.hashCode()).nextLong()))
        .toList();
  }
}
