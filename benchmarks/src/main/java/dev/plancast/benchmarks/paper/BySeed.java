package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.number;

import dev.plancast.training.evaluate.QErrors;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The q-errors of one method under each seed. Immutable. */
record BySeed(List<QErrors> errors) {

  /** Returns the median over the seeds of the median and of the p90, and then the p90's range. */
  @Override
  public String toString() {
    QErrors p90s = over(QErrors::p90);
    String least = number(p90s.quantile(0));
    String most = number(p90s.quantile(1));
    String range = least.equals(most) ? "" : " (" + least + " to " + most + ")";
    return number(over(QErrors::median).median()) + ", " + number(p90s.median()) + range;
  }

  private QErrors over(ToDoubleFunction<QErrors> figure) {
    return QErrors.of(errors.stream().mapToDouble(figure).toArray());
  }
}
