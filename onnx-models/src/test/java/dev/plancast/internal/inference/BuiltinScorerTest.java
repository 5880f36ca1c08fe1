package dev.plancast.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class BuiltinScorerTest {

  private static Plan scan(String table, long rows) {
    return PlanParser.parse(
        """
        [{"Plan": {"Node Type": "Seq Scan", "Relation Name": "%s", "Alias": "t", "Plan Rows": %s,
          "Plan Width": 40, "Startup Cost": 0, "Total Cost": %s}}]"""
            .formatted(table, rows, 1 + rows / 50));
  }

  private static Prediction score(Plan plan) {
    try (Scorer scorer = ModelLoader.builtin(Device.CPU)) {
      return scorer.score(plan);
    }
  }

  @Test
  void keepsThePlannersRowsAndGivesAPlausibleTimeAtAnySize() {
    for (long rows : new long[] {10_000, 1_000_000, 1_000_000_000}) {
      Prediction prediction = score(scan("orders", rows));
      assertThat(prediction.basis()).isEqualTo(Prediction.Basis.BUILTIN);
      assertThat(prediction.rows()).isEqualTo(rows);
      double nanosPerRow = prediction.millis() * 1e6 / rows;
      assertThat(nanosPerRow).isBetween(10.0, 1000.0);
    }
  }

  @Test
  void namesMakeNoDifference() {
    assertThat(score(scan("lineitem", 5000)).millis()).isEqualTo(score(scan("x", 5000)).millis());
  }

  @Test
  void isSmallAndHoldsNothingOfAnyDatabase() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/dev/plancast/builtin.plancast")) {
      byte[] bytes = in.readAllBytes();
      assertThat(bytes).hasSizeLessThan(2_000_000);
      ModelContents model = ModelFile.read("builtin", new ByteArrayInputStream(bytes));
      assertThat(model.snapshot().catalog().tables()).isEmpty();
      assertThat(model.vocabulary().names()).isEmpty();
    }
  }
}
