package dev.plancast.training.advice;

import dev.plancast.training.report.Display;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * What would make one statement fast. Immutable.
 *
 * @param indexes the proposed indexes that it would use, which may be none
 * @param cause why it is costly today, or empty
 */
public record Advice(double millis, double millisAfter, List<ProposedIndex> indexes, String cause) {
  public double megabytes() {
    return indexes.stream().mapToDouble(ProposedIndex::megabytes).sum();
  }

  /** Returns one kind of statement of all the indexes, each once. */
  public List<String> all(Function<ProposedIndex, List<String>> kind) {
    return indexes.stream().flatMap(index -> kind.apply(index).stream()).distinct().toList();
  }

  /** Words the advice for a failure's message, where a line of SQL ends in a semicolon. */
  public List<String> lines() {
    if (indexes.isEmpty()) {
      return List.of("No index helps.");
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "It would take %s ms with %s of %s MB:"
            .formatted(
                Display.measure(millisAfter),
                indexes.size() == 1 ? "this index" : "these indexes",
                Display.measure(megabytes())));
    script(indexes).forEach(statement -> lines.add(statement + ";"));
    return lines;
  }

  /** Returns all that must be run for some indexes, in order. */
  public static List<String> script(List<ProposedIndex> indexes) {
    Advice all = new Advice(0, 0, indexes, "");
    List<String> script = new ArrayList<>(all.all(ProposedIndex::runBefore));
    script.addAll(all.all(ProposedIndex::statements));
    script.addAll(all.all(ProposedIndex::runAfter));
    return script;
  }
}
