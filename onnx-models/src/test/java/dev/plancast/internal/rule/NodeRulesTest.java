package dev.plancast.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeRulesTest {
  @Test
  void citusScanCostsWhatItsRemotePlanDoes() throws IOException {
    Prediction scan = score(read("plan-citus-scan.json"));
    Prediction lookup = score(read("plan-citus-lookup.json"));

    assertThat(scan.rows()).isEqualTo(4e8);
    assertThat(scan.millis()).isBetween(5e3, 5e5);
    assertThat(lookup.rows()).as("one row from each of 32 tasks").isEqualTo(32);
    assertThat(lookup.millisHigh()).isLessThan(100);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "Node Type": "Foreign Scan"                                         | Foreign Scan
          "Node Type": "Custom Scan", "Distributed Query": {"Job": {"Task Count": 4}} | Custom Scan
          "Node Type": "Hash Join", "Join Type": "Sideways"                   | Sideways
          "Node Type": "Result", "Filter": "(a = (SubPlan later_1))"          | SubPlan later_1
          "Node Type": "Result", "Plans": [{"Node Type": "Result", "Plan Rows": 1, "Parent Relationship": "LazyPlan", "Subplan Name": "LazyPlan 1"}] | LazyPlan 1
          """)
  void unknownPartIsNamedAndMayTakeAnyTime(String fields, String named) {
    String plan = "[{\"Plan\": {\"Plan Rows\": 1, " + fields + "}}]";

    assertThat(NodeRules.unknownPart(PlanParser.parse(plan)).orElseThrow()).contains(named);
    assertThat(score(plan).millisLow()).isLessThan(0.01);
    assertThat(score(plan).millisHigh()).isGreaterThan(1e12);
  }

  private static Prediction score(String plan) {
    return ModelLoader.builtin(Device.CPU).score(PlanParser.parse(plan));
  }

  private static String read(String name) throws IOException {
    try (InputStream in = NodeRulesTest.class.getResourceAsStream("/cases/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
