package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.training.fit.StringOperands;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.text.StringEmbedding;
import dev.plancast.training.text.StringOperand;
import java.util.List;

/** What a database's string dictionary costs, with the operands of all of its labels. */
final class Dictionaries {

  private Dictionaries() {}

  static void printRow(String database, LabelStore store) {
    List<StringOperand> operands = StringOperands.of(store.examples(), store.snapshot().catalog());
    long start = System.nanoTime();
    int bytes = StringEmbedding.train(store.snapshot(), operands, true, 1).toBytes().length;
    row(database, number((System.nanoTime() - start) / 1e9), number(bytes / 1e6));
  }
}
