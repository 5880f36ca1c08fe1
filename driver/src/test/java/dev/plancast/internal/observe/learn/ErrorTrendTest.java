package dev.plancast.internal.observe.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorTrendTest {

  @Test
  void aLastingRiseIsDescribed() {
    ErrorTrend trend = new ErrorTrend(true);

    assertThat(window(trend, 1.2)).isEmpty();
    assertThat(window(trend, 3)).isEmpty();
    assertThat(window(trend, 1 / 3.0)).singleElement().asString().contains("of 3.0, up from 1.2");
  }

  @Test
  void aPassingSpellOfLoadIsNoDrift() {
    ErrorTrend trend = new ErrorTrend(true);
    for (double error : new double[] {1.2, 5, 1.3, 5, 1.9, 1.9}) {
      assertThat(window(trend, error)).isEmpty();
    }
  }

  @Test
  void onlyATrainedModelIsExpectedToStartOutAccurate() {
    ErrorTrend trained = new ErrorTrend(true);
    ErrorTrend builtin = new ErrorTrend(false);
    window(trained, 4);
    window(builtin, 4);

    assertThat(window(trained, 4)).hasSize(1);
    assertThat(window(builtin, 4)).isEmpty();
  }

  private static List<String> window(ErrorTrend trend, double error) {
    return IntStream.range(0, ErrorTrend.WINDOW)
        .boxed()
        .flatMap(i -> trend.add(Math.log(error)).stream())
        .toList();
  }
}
