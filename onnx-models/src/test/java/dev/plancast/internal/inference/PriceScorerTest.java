package dev.plancast.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.file.Stored;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriceScorerTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void modelWithoutPricesIsScoredByItsSamplesAtTheBuiltInOnes(int format) {
    Stored stored = Stored.of(format);
    Scorer scorer = new PriceScorer(stored.model());

    assertThat(stored.estimates())
        .isNotEmpty()
        .allSatisfy(
            then -> {
              Prediction now = scorer.score(then.plan());
              assertThat(now.basis()).isEqualTo(Prediction.Basis.MODEL);
              assertThat(Math.abs(Calibration.error(now.millis(), then.millis())))
                  .isLessThan(Math.log(4));
            });
  }

  /** Beyond the labels the network has ever less say, whatever it makes of such figures. */
  @ParameterizedTest
  @CsvSource({"1e3, 6", "1e6, 6", "1e12, 1.2"})
  void networkStaysNearThePrices(double rows, double factor) {
    Plan plan =
        PlanParser.parse(
            """
        [{"Plan": {"Node Type": "Seq Scan", "Relation Name": "t", "Plan Rows": %s,
          "Plan Width": 90000, "Total Cost": %s}}]"""
                .formatted(rows, rows / 50));
    double priced = new PriceScorer(ModelFile.builtin()).score(plan).millis();

    assertThat(ModelLoader.builtin(Device.CPU).score(plan).millis())
        .isBetween(priced / factor, priced * factor);
  }
}
