package dev.plancast.internal.plan;

import static dev.plancast.internal.predicate.PredicateParser.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Predicate;
import java.util.Collections;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanParserTest {

  private static final String LEAF = "{\"Node Type\": \"Result\", \"Plan Rows\": 1}";
  private static final String EXECUTED =
      """
      [{"Plan": {"Node Type": "Aggregate", "Strategy": "Hashed", "Partial Mode": "Partial",
        "Startup Cost": 1.5, "Total Cost": 20.25, "Plan Rows": 7, "Plan Width": 12,
        "Actual Total Time": 0.5, "Actual Rows": 3.33, "Actual Loops": 3, "Group Key": ["o.state"],
        "Workers": [{"Worker Number": 0, "Actual Rows": 99, "Actual Loops": 1}],
        "Plans": [{"Node Type": "Hash Join", "Parent Relationship": "Outer", "Plan Rows": 9,
          "Join Type": "Right Anti", "Hash Cond": "(o.id = i.id)", "Join Filter": "(o.a < i.a)",
          "Plans": [
            {"Node Type": "Index Scan", "Parent Relationship": "Inner", "Parallel Aware": true,
             "Schema": "shop", "Relation Name": "orders", "Alias": "o", "Index Name": "pk",
             "Plan Rows": 5, "Actual Rows": 4, "Actual Loops": 1, "Filter": "(o.a = 1)"},
            {"Node Type": "Result", "Parent Relationship": "InitPlan", "Subplan Name": "CTE c",
             "Plan Rows": 1, "One-Time Filter": "($0 = 1)", "Filter": "(b = 2)"}]}]},
        "JIT": {"Functions": 4, "Options": {"Inlining": true, "Optimization": true}},
        "Triggers": [], "Execution Time": 2.5}]
      """;

  @Test
  void readsEveryPartOfAnExecutedPlan() {
    Plan plan = PlanParser.parse(EXECUTED);
    assertThat(plan.executionMillis()).hasValue(2.5);
    assertThat(plan.jit()).isEqualTo(Plan.Jit.OPTIMIZED);

    PlanNode root = plan.root();
    assertThat(root.operation()).isEqualTo(Operation.HASHED_AGGREGATE);
    assertThat(root.parallelism()).isEqualTo(new PlanNode.Parallelism(false, true, 0, 0));
    assertThat(root.planned()).isEqualTo(new PlanNode.Planned(1.5, 20.25, 7, 12));
    assertThat(root.actual()).contains(new PlanNode.Actual(3.33, 3, 0.5));
    assertThat(root.keys()).containsExactly(new Column("o", "state"));

    PlanNode join = root.children().get(0);
    assertThat(join.join()).isEqualTo(PlanNode.Join.RIGHT_ANTI);
    assertThat(join.actual()).isEmpty();
    assertThat(join.conditions())
        .isEqualTo(
            new PlanNode.Conditions(parse("o.id = i.id"), parse("o.a < i.a"), Predicate.And.TRUE));

    PlanNode scan = join.children().get(0);
    assertThat(scan.role()).isEqualTo(PlanNode.Role.INNER);
    assertThat(scan.target())
        .isEqualTo(new PlanNode.Target("shop", "orders", "o", "pk", "", false));
    assertThat(scan.actual()).contains(new PlanNode.Actual(4, 1, Double.NaN));

    PlanNode initPlan = join.children().get(1);
    assertThat(initPlan.role()).isEqualTo(PlanNode.Role.INIT_PLAN);
    assertThat(initPlan.subplan()).isEqualTo("CTE c");
    assertThat(initPlan.conditions().filter()).isEqualTo(parse("($0 = 1) AND (b = 2)"));
  }

  @Test
  void unknownNodesAndFieldsAreOrdinary() {
    PlanNode root =
        PlanParser.parse(
                """
                {"Query Text": "x", "Plan": {"Node Type": "Warp Scan", "Plan Rows": 2,
                  "Warp": {"Plans": [{"Plan Rows": 9}]}, "Alias": {"odd": []}}}
                """)
            .root();
    assertThat(root.operation()).isEqualTo(Operation.OTHER);
    assertThat(root.type()).isEqualTo("Warp Scan");
    assertThat(root.planned().rows()).isEqualTo(2);
    assertThat(root.children()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "ModifyTable, Update, Update",
    "ModifyTable, '', ModifyTable",
    "Foreign Scan, Select, Foreign Scan"
  })
  void writeIsNamedForItsCommand(String type, String command, String name) {
    String node =
        LEAF.replace("\"Result\"", "\"" + type + "\", \"Operation\": \"" + command + "\"");
    assertThat(PlanParser.parse(statement(node)).root().type()).isEqualTo(name);
  }

  @Test
  void figuresAreFiniteAndNotNegative() {
    String node =
        """
        {"Node Type": "Result", "Startup Cost": NaN, "Total Cost": Infinity, "Plan Rows": -1}
        """;
    assertThat(PlanParser.parse(statement(node)).root().planned())
        .isEqualTo(new PlanNode.Planned(0, 1e100, 0, 0));
  }

  @Test
  void statementThatRulesRewroteGivesItsCostliestPlan() {
    String json = "[" + statement(LEAF) + ", \"Notify\", " + EXECUTED.substring(1);
    assertThat(PlanParser.parseAll(json)).hasSize(2);
    assertThat(PlanParser.parse(json)).isEqualTo(PlanParser.parse(EXECUTED));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                   | no "Plan"
          ["Utility Statement"]                | no "Plan"
          [{"Plan": {"Node Type": "Resu        | valid JSON
          [{"Plan": {"Plan Rows": "n/a"}}]     | "Plan Rows" isn't a number
          [{"Plan": {"Plan Rows": null}}]      | "Plan Rows" isn't a number
          [{"Plan": {"Plan Rows": 1}}]         | no "Node Type"
          [{"Plan": {"Node Type": "Result"}}]  | COSTS OFF
          """)
  void textWithoutAUsablePlanNamesTheCause(String json, String cause) {
    assertThatThrownBy(() -> PlanParser.parse(json))
        .isInstanceOf(PlanException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void depthIsReadUpToItsLimit() {
    assertThat(PlanParser.parse(chain(PlanParser.MAX_DEPTH)).root().children()).hasSize(1);
    assertThatThrownBy(() -> PlanParser.parse(chain(PlanParser.MAX_DEPTH + 1)))
        .hasMessage("the plan has more than 1000 levels");
    assertThatThrownBy(() -> PlanParser.parse("[".repeat(100_000)))
        .isInstanceOf(PlanException.class);
  }

  @Test
  void nodesAreReadUpToTheirLimit() {
    assertThat(PlanParser.parse(append(PlanParser.MAX_NODES - 1)).root().children())
        .hasSize(PlanParser.MAX_NODES - 1);
    assertThatThrownBy(() -> PlanParser.parse(append(PlanParser.MAX_NODES)))
        .hasMessage("the plan has more than 100000 nodes");
  }

  @Test
  void damagedJsonFailsOnlyWithAPlanException() {
    Random random = new Random(1);
    String[] pieces = {"", "{", "}", "[", "]", "\"", ",", ":", "null", "{}", "[[]]", "1e999", "\\"};
    for (int i = 0; i < 5_000; i++) {
      int at = random.nextInt(EXECUTED.length());
      int end = i % 10 == 0 ? EXECUTED.length() : at + random.nextInt(12);
      String json =
          new StringBuilder(EXECUTED)
              .replace(at, end, pieces[random.nextInt(pieces.length)])
              .toString();
      Throwable thrown = catchThrowable(() -> PlanParser.parse(json));
      assertThat(thrown == null || thrown instanceof PlanException).as(json).isTrue();
    }
  }

  private static String chain(int depth) {
    String parent = "{\"Node Type\": \"Limit\", \"Plan Rows\": 1, \"Plans\": [";
    return statement(parent.repeat(depth - 1) + LEAF + "]}".repeat(depth - 1));
  }

  private static String append(int members) {
    String leaves = String.join(",", Collections.nCopies(members, LEAF));
    return statement("{\"Node Type\": \"Append\", \"Plan Rows\": 1, \"Plans\": [" + leaves + "]}");
  }

  private static String statement(String root) {
    return "{\"Plan\": " + root + "}";
  }
}
