package dev.plancast.training.planfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PlanFilesTest {

  private static final String TEXT =
      """
      Limit  (cost=0.00..8.50 rows=2 width=4) (actual time=0.100..1.250 rows=0.50 loops=2)
        ->  Seq Scan on "Orders" o  (cost=0.00..85.00 rows=20 width=4) (never executed)
              Disabled: true
              Filter: ("Note" ~~ '%é, ]|+'::text)
      Planning Time: 0.1 ms
      JIT:
        Functions: 2
        Options: Inlining true, Optimization true, Expressions true, Deforming true
      Execution Time: 2.500 ms
      """;
  private static final String JSON =
      """
      [
        {
          "Plan": {
            "Node Type": "Limit", "Total Cost": 8.50, "Plan Rows": 2, "Plan Width": 4,
            "Actual Total Time": 1.250, "Actual Rows": 0.50, "Actual Loops": 2,
            "Plans": [
              {
                "Node Type": "Seq Scan", "Relation Name": "Orders", "Alias": "o",
                "Total Cost": 85.00, "Plan Rows": 20, "Plan Width": 4,
                "Actual Total Time": 0.000, "Actual Rows": 0, "Actual Loops": 0,
                "Filter": "(\\"Note\\" ~~ '%é, ]|+'::text)"
              }
            ]
          },
          "JIT": {"Options": {"Optimization": true}},
          "Execution Time": 2.500
        }
      ]
      """;
  private static final Plan PLAN = PlanParser.parse(JSON);
  private static final String JSON_LINE = JSON.replace("\n", "") + "\n";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everySavedFormGivesTheSamePlans(SavedForm form) throws IOException {
    assertThat(read(form.save(TEXT) + form.save(JSON) + form.save(TEXT) + form.save(TEXT)))
        .containsExactly(PLAN, PLAN, PLAN, PLAN);
  }

  @Test
  void noBreakSpaceCountsAsASpaceExceptInAValue() throws IOException {
    int inValue = TEXT.indexOf(" ]|+");
    for (int at = TEXT.indexOf(' '); at >= 0; at = TEXT.indexOf(' ', at + 1)) {
      Plan plan = read(TEXT.substring(0, at) + "\u00A0" + TEXT.substring(at + 1)).get(0);

      assertThat(plan.equals(PLAN)).as("at %d", at).isEqualTo(at != inValue);
    }
    assertThat(read(JSON_LINE.replace("Plan Rows", "Plan\u00A0Rows"))).containsExactly(PLAN);
  }

  @ParameterizedTest
  @CsvSource({
    "plan-dbeaver.txt, 2, 1000",
    "plan-single-quoted.txt, 2, 1000",
    "plan-pg13-partitioned-delete.txt, 3, 1000010"
  })
  void savedPlansAreReadWhole(String file, int nodes, double rows) {
    Plan plan = PlanFiles.read(Path.of("src/test/resources/cases", file)).get(0);
    assertThat(plan.nodes()).hasSize(nodes);
    assertThat(plan.root().planned().rows()).isEqualTo(rows);
  }

  @Test
  void aLogServiceMayWrapALoggedPlan() throws IOException {
    String entry =
        SavedForm.STDERR_LOG
            .save(TEXT)
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\t", "\\t");
    assertThat(read("{\"textPayload\": \"" + entry + "\"}")).containsExactly(PLAN);
  }

  @Test
  void jsonComesOneALineOrManyInAnArray() throws IOException {
    assertThat(read(JSON_LINE + "\n" + JSON_LINE)).containsExactly(PLAN, PLAN);
    assertThat(read("[\n" + JSON + "," + JSON + "]")).containsExactly(PLAN, PLAN);
    assertThat(read(JSON.replaceAll("(?m)^ +", ""))).containsExactly(PLAN);
  }

  @Test
  void executedPlanWithoutASummaryTakesItsRootsTime() throws IOException {
    assertThat(read(TEXT.replaceAll("Execution.*", "")).get(0).executionMillis()).hasValue(1.25);
  }

  @Test
  void loggedPlanThatWasNotAnalyzedCountsAsNotExecuted() throws IOException {
    String log = SavedForm.STDERR_LOG.save("Result  (cost=0.00..0.01 rows=1 width=4)");
    assertThat(read(log).get(0).executionMillis()).isEmpty();
  }

  @Test
  void brokenPlanIsNamedByItsLineAndCause() {
    assertRefused(
        JSON_LINE + JSON_LINE.substring(0, 90) + "\n" + JSON_LINE, "line 2: ", "never ends");
    assertRefused(JSON_LINE + "{\"rows\": 1}", "line 2: ", "no \"Plan\"");
    assertRefused("\n" + JSON.replace("8.50", "8,50"), "line 2: ", "valid JSON");
    assertRefused(TEXT.replace("..85.00", "..85.00\n"), "line 2: ", "cut off");
    assertRefused(TEXT.replace(" ~~", "\n~~"), "line 4: ", "cut off");
    assertRefused(
        TEXT.replace("  ->", "'  ->").replace("executed)", "executed)' note"),
        "line 2: ",
        "other text before it");
    assertRefused("12:00 " + TEXT, "line 1: ", "no node's name");
    assertRefused(TEXT.replace("  ->", "->"), "line 2: ", "indents");
    assertRefused(TEXT.substring(TEXT.indexOf('\n')), "line 2: ", "no plan above");
    assertRefused("Seq Scan on orders\n", "holds no plan", "COSTS OFF");
    assertRefused("", "holds no plan", "text or JSON");
  }

  @Test
  void damagedFileFailsOnlyWithAUserError() {
    Random random = new Random(1);
    String[] pieces = {"", "\n", "\"", "'", "|", "->", " ", ".", "{", "\n  SubPlan 1\n", " (cost="};
    for (int i = 0; i < 1_500; i++) {
      SavedForm form = SavedForm.values()[random.nextInt(SavedForm.values().length)];
      StringBuilder text = new StringBuilder(form.save(i % 3 == 0 ? JSON : TEXT));
      int at = random.nextInt(text.length());
      int end = i % 10 == 0 ? text.length() : at + random.nextInt(20);
      text.replace(at, end, pieces[random.nextInt(pieces.length)]);
      Throwable thrown = catchThrowable(() -> read(text.toString()));
      assertThat(thrown == null || thrown instanceof UserError).as("%s: %s", thrown, text).isTrue();
    }
  }

  private void assertRefused(String text, String... causes) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("saved.txt")
        .hasMessageContainingAll(causes);
  }

  private List<Plan> read(String text) throws IOException {
    return PlanFiles.read(Files.writeString(folder.resolve("saved.txt"), text));
  }
}
