package dev.plancast.internal.observe.monitor;

import java.util.List;

/** The statement table over JMX, in open types that any console can show. */
public interface StatementTableMXBean {
  String getSince();

  List<StatementTotals> getStatements();

  List<LimitTotals> getLimits();

  List<String> getDrift();

  List<String> getProblems();

  String export();

  String summary();

  String page();

  void reset();
}
