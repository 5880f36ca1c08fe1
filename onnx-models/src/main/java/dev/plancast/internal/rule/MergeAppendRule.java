package dev.plancast.internal.rule;

import java.util.List;

/** An append that keeps an order, and so needs the first row of every member. */
final class MergeAppendRule extends AppendRule {
  @Override
  public List<Demand> demands(NodeRun run, double done) {
    return run.inputs().stream()
        .map(member -> new Demand(run.runs(), Math.max(done, Demand.firstRow(member))))
        .toList();
  }
}
