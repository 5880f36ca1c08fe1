package dev.plancast.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.cardinality.RowEstimator;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.util.List;
import org.junit.jupiter.api.Test;

class WritesTest {

  private static final TableName PARENT = new TableName("public", "customer");
  private static final TableName CHILD = new TableName("public", "orders");

  private static final Plan DELETE =
      PlanParser.parse(
          """
          [{"Plan": {"Node Type": "ModifyTable", "Operation": "Delete", "Relation Name": "customer",
            "Plan Rows": 0, "Plans": [{"Node Type": "Seq Scan", "Plan Rows": 1000}]}}]""");

  @Test
  void deleteScansATableThatRefersToItUnlessAnIndexLeadsWithTheKey() {
    assertThat(millis(List.of("customer", "placed"))).isBetween(2.0, 20.0);
    assertThat(millis(List.of("placed", "customer"))).isGreaterThan(10_000);
    assertThat(millis(List.of())).as("an index on an expression").isGreaterThan(10_000);
  }

  private static double millis(List<String> indexed) {
    List<Table.Index> indexes = List.of(new Table.Index("index", indexed));
    Catalog catalog =
        new Catalog(
            List.of(
                new Table(PARENT, 1e4, List.of(), List.of(), List.of(), List.of()),
                new Table(CHILD, 1e6, List.of(), List.of(), indexes, List.of())),
            List.of(new JoinEdge(CHILD, List.of("customer"), PARENT, List.of("id"))));
    return Writes.millis(RowEstimator.PLANNER.estimate(DELETE), catalog);
  }
}
