package dev.plancast.benchmarks.advice;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.advice.ProposedIndex;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * The peer: it takes the index that saves the most planner cost, for as long as one halves some
 * statement's. HypoPG can't try GIN or GiST. For one thread.
 */
final class HypoPg {
  private record Option(ProposedIndex index, double saved, int chosenByThen) {}

  private final RealIndexes database;
  private final List<String> statements;
  private final Map<String, Double> costs = new HashMap<>();

  HypoPg(RealIndexes database, List<String> statements) {
    this.database = database;
    this.statements = statements;
  }

  List<ProposedIndex> choose(List<ProposedIndex> candidates) throws SQLException {
    database.texts("CREATE EXTENSION IF NOT EXISTS hypopg");
    PriorityQueue<Option> queue =
        new PriorityQueue<>(Comparator.comparingDouble(Option::saved).reversed());
    for (ProposedIndex index : candidates) {
      if (index.definition().method().matches("btree|hash")) {
        queue.add(new Option(index, saved(index), 0));
      }
    }
    List<ProposedIndex> chosen = new ArrayList<>();
    while (!queue.isEmpty() && queue.element().saved > 0) {
      Option best = queue.remove();
      if (best.chosenByThen < chosen.size()) {
        queue.add(new Option(best.index, saved(best.index), chosen.size()));
      } else {
        chosen.add(best.index);
        create(best.index);
        costs.clear();
      }
    }
    database.texts("SELECT hypopg_reset()");
    return chosen;
  }

  private double saved(ProposedIndex index) throws SQLException {
    List<String> affected =
        statements.stream().filter(sql -> sql.contains(index.definition().table().name())).toList();
    for (String sql : affected) {
      if (!costs.containsKey(sql)) {
        costs.put(sql, cost(sql));
      }
    }
    List<String> oids = create(index);
    double saved = 0;
    boolean halves = false;
    for (String sql : affected) {
      double before = costs.getOrDefault(sql, 0.0);
      double after = cost(sql);
      saved += before - after;
      // Less than this is a statement of a millisecond or two, which plancast leaves alone too.
      halves |= before >= 2 * after && before - after >= 500;
    }
    for (String oid : oids) {
      database.texts("SELECT hypopg_drop_index(" + oid + ")");
    }
    return halves ? saved : 0;
  }

  private List<String> create(ProposedIndex index) throws SQLException {
    List<String> oids = new ArrayList<>();
    for (String sql : index.statements()) {
      if (sql.contains(" CONCURRENTLY")) {
        String plain = Quotes.literal(sql.replace(" CONCURRENTLY", ""));
        oids.addAll(database.texts("SELECT indexrelid FROM hypopg_create_index(" + plain + ")"));
      }
    }
    return oids;
  }

  private double cost(String sql) throws SQLException {
    return PlanParser.parse(database.texts("EXPLAIN (FORMAT JSON) " + sql).get(0))
        .root()
        .planned()
        .totalCost();
  }
}
