package dev.plancast.internal.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.walk.PlanWalker;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WriteCostsTest {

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

  @Test
  void onlyThePartitionsWithoutAnIndexAreScanned() {
    TableName first = new TableName("public", "orders_1");
    TableName second = new TableName("public", "orders_2");
    Table whole = new Table(CHILD, 2e6, List.of(), List.of(), List.of(), List.of(first, second));
    Table indexed = table(first, List.of("customer"));

    assertThat(millis(writes(whole, indexed, table(second, List.of("customer"))))).isLessThan(20);
    assertThat(millis(writes(whole, indexed, table(second, List.of()))))
        .isEqualTo(millis(List.of()));
  }

  @Test
  void indexThatIsAddedAfterTrainingEndsTheScan() {
    WriteCosts writes = writes(table(CHILD, List.of()));
    writes.gainedIndex(CHILD);

    assertThat(millis(writes)).isEqualTo(millis(List.of("customer")));
  }

  private static double millis(List<String> indexed) {
    return millis(writes(table(CHILD, indexed)));
  }

  private static double millis(WriteCosts writes) {
    return writes.of(PlanWalker.PLANNER.rows(DELETE), null, 1, Guesses.likely()).millis();
  }

  private static Table table(TableName name, List<String> indexed) {
    List<Table.Index> indexes = List.of(new Table.Index("index", indexed));
    return new Table(name, 1e6, List.of(), List.of(), indexes, List.of());
  }

  private static WriteCosts writes(Table... children) {
    List<Table> tables = new ArrayList<>(List.of(children));
    tables.add(table(PARENT, List.of("id")));
    JoinEdge key = new JoinEdge(CHILD, List.of("customer"), PARENT, List.of("id"));
    return new WriteCosts(new Snapshot(new Catalog(tables, List.of(key)), List.of()));
  }
}
