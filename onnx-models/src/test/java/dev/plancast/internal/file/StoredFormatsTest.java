package dev.plancast.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each format has a model that its release wrote, and what that release estimated with it: rows,
 * time, the time's upper bound, and the plan. Those files are never written again.
 */
class StoredFormatsTest {

  static IntStream formats() {
    return IntStream.rangeClosed(1, Manifest.FORMAT);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void storedModelStillGivesItsEstimates(int format) throws IOException {
    try (InputStream model = open(format, "shop.plancast");
        InputStream estimates = open(format, "estimates.tsv");
        Scorer scorer = ModelLoader.open("shop.plancast", model, Device.CPU)) {
      List<String> lines = new String(estimates.readAllBytes(), UTF_8).lines().toList();
      assertThat(lines).isNotEmpty();
      for (String line : lines) {
        String[] fields = line.split("\t");
        Prediction now = scorer.score(PlanParser.parse(fields[3]));

        assertThat(now.rows()).isCloseTo(Double.parseDouble(fields[0]), withinPercentage(1));
        assertThat(now.millis()).isCloseTo(Double.parseDouble(fields[1]), withinPercentage(1));
        assertThat(now.millisHigh()).isCloseTo(Double.parseDouble(fields[2]), withinPercentage(1));
      }
    }
  }

  private static InputStream open(int format, String name) {
    return StoredFormatsTest.class.getResourceAsStream("/formats/" + format + "/" + name);
  }
}
