package dev.plancast.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.benchmarks.baseline.QuerySets.Member;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Schedule;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BaselinesTest {

  private static final Table ORDERS =
      new Table(
          new TableName("public", "orders"),
          10_000,
          List.of(new Table.Column("n", "integer", Table.Kind.NUMBER)),
          List.of(),
          List.of(),
          List.of());
  private static final Snapshot SNAPSHOT =
      new Snapshot(
          new Catalog(List.of(ORDERS), List.of()),
          List.of(
              TableSample.of(
                  ORDERS, IntStream.range(0, 100).mapToObj(n -> List.of("" + n)).toList())));

  // "n < k" returns 100 k rows in k / 2 ms, and the planner expects a tenth of them.
  private static final List<Example> EXAMPLES =
      IntStream.rangeClosed(5, 100)
          .filter(k -> k != 40)
          .mapToObj(k -> new Example(executed(k), OptionalDouble.empty(), "" + k))
          .toList();
  private static final Plan UNSEEN = PlanParser.parse("{\"Plan\": {" + scan(40) + "}}");

  @Test
  void postgresKeepsItsRowsAndScalesItsCost() {
    Baseline postgres = Postgres.fit(EXAMPLES);
    assertThat(postgres.rows(UNSEEN)).isEqualTo(400);
    assertThat(postgres.millis(UNSEEN)).isCloseTo(20, withinPercentage(1));
  }

  @Test
  void ridgeRemovesASteadyBias() {
    Baseline ridge = Ridge.fit(EXAMPLES);
    assertThat(ridge.rows(UNSEEN)).isCloseTo(4_000, withinPercentage(10));
    assertThat(ridge.millis(UNSEEN)).isCloseTo(20, withinPercentage(10));
    assertThat(ridge.rows(UNSEEN.withLimit(7))).isEqualTo(7);
  }

  @Test
  void mscnLearnsWithSamplesAndWithout() {
    try (MscnModel rows = new MscnModel(SNAPSHOT, EXAMPLES, Target.ROWS, 1, Schedule::bounded);
        MscnModel time =
            new MscnModel(Snapshot.EMPTY, EXAMPLES, Target.TIME, 1, Schedule::bounded)) {
      double[] estimates = rows.estimate(List.of(UNSEEN, executed(10), executed(40)));
      assertThat(estimates[0]).isCloseTo(4_000, withinPercentage(25));
      assertThat(estimates[1]).isCloseTo(1_000, withinPercentage(25));
      assertThat(estimates[2])
          .as("what execution added isn't read")
          .isCloseTo(estimates[0], withinPercentage(0.01));
      assertThat(time.estimate(List.of(executed(90)))[0]).isCloseTo(45, withinPercentage(25));
    }
  }

  @Test
  void joinInAnIndexConditionIsAJoinAndLeavesTheBitmapAlone() {
    Plan plan =
        PlanParser.parse(
            """
            {"Plan": {"Node Type": "Nested Loop", "Plan Rows": 1, "Plans": [
              {"Node Type": "Seq Scan", "Relation Name": "users", "Alias": "u", "Plan Rows": 1},
              {"Node Type": "Index Scan", "Relation Name": "orders", "Alias": "o", "Plan Rows": 1,
               "Index Cond": "(n > u.n)", "Filter": "((n < 3) OR (n IS NULL))"}]}}
            """);
    List<Member> members = QuerySets.of(plan, SNAPSHOT);
    assertThat(members)
        .map(member -> member.kind() + " " + member.names() + member.operand())
        .containsExactly(
            "TABLE [users]",
            "TABLE [orders]",
            "JOIN [orders.n=users.n, >]",
            "PREDICATE [orders.n, <, OR]3",
            "PREDICATE [orders.n, IS NULL, OR]");
    assertThat(members.get(1).bitmap().stream()).containsExactly(0, 1, 2);
  }

  private static Plan executed(int k) {
    return PlanParser.parse(
        "{\"Plan\": {%s, \"Actual Rows\": %s}, \"Execution Time\": %s}"
            .formatted(scan(k), 100 * k, k / 2.0));
  }

  private static String scan(int k) {
    return """
        "Node Type": "Seq Scan", "Relation Name": "orders", "Alias": "orders",
        "Filter": "(n < %s)", "Plan Rows": %s, "Total Cost": %s
        """
        .formatted(k, 10 * k, 30 * k);
  }
}
