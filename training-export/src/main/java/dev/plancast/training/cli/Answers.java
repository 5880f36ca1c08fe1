package dev.plancast.training.cli;

import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.report.Display;
import dev.plancast.training.sql.MessageSql;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Prints {@code estimate}'s answers a page at a time, so that a log of any length takes the same
 * memory, and judges them against its limits. For one thread.
 */
final class Answers {

  private static final int PAGE_ANSWERS = 1_000;
  private static final int PAGE_CHARACTERS = 10_000_000;

  /** One of the forms of output. */
  interface Layout {
    void print(List<Answer> page, long firstNumber);
  }

  private final Layout layout;
  private final PrintWriter err;
  private final double maxMillis;
  private final double maxRows;
  private final List<Answer> page = new ArrayList<>();
  private long characters;
  private long printed;
  private boolean faulty;

  Answers(Layout layout, PrintWriter err, double maxMillis, double maxRows) {
    this.layout = layout;
    this.err = err;
    this.maxMillis = maxMillis;
    this.maxRows = maxRows;
  }

  void add(Answer answer) {
    if (page.size() == PAGE_ANSWERS || characters > PAGE_CHARACTERS) {
      print();
    }
    page.add(answer);
    characters += answer.name().length();
  }

  /** Prints the last page, and tells whether any statement failed or met a limit. */
  boolean finish() {
    print();
    return faulty;
  }

  private void print() {
    layout.print(page, printed + 1);
    for (Answer answer : page) {
      printed++;
      fault(answer).ifPresent(fault -> complain(fault, answer));
    }
    page.clear();
    characters = 0;
  }

  private void complain(String fault, Answer answer) {
    err.println("plancast: #" + printed + " " + fault + ": " + MessageSql.of(answer.name(), 80));
    faulty = true;
  }

  private Optional<String> fault(Answer answer) {
    if (answer instanceof Answer.Failed failed) {
      return Optional.of("can't be estimated (" + failed.reason() + ")");
    }
    return answer instanceof Answer.Estimated estimated
        ? excess(estimated.forecast())
        : Optional.empty();
  }

  private Optional<String> excess(EstimateFigures forecast) {
    if (forecast.millis() >= maxMillis) {
      return Optional.of(
          "would take %s ms, and the limit is %s"
              .formatted(Display.measure(forecast.millis()), Display.measure(maxMillis)));
    }
    return forecast.rows() >= maxRows
        ? Optional.of(
            "would give %s, and the limit is %s"
                .formatted(Display.rows(forecast.rows()), Display.count(maxRows)))
        : Optional.empty();
  }
}
