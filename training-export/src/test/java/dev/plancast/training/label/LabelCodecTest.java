package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.generate.TrainingQuery;
import java.io.IOException;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users keep their labels, so every release must read these lines of format 1. */
class LabelCodecTest {

  @Test
  void aStoredLabelKeepsItsMeaning() throws IOException {
    String line =
        """
        {"sql":"TABLE t LIMIT 5","origin":"EASY","limit":5.0,"timeoutMillis":200.0,"plan":"[{}]"}""";
    Label label =
        new Label(
            new TrainingQuery("TABLE t LIMIT 5", OptionalDouble.of(5), TrainingQuery.Origin.EASY),
            "[{}]",
            OptionalDouble.of(200),
            OptionalDouble.empty());

    assertThat(LabelCodec.decode(line)).isEqualTo(label);
    assertThat(LabelCodec.encode(label)).isEqualTo(line);
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOGGED", "REFRESHED", "RECOMBINED", "RANDOM", "EASY", "NESTED", "HEAVY"})
  void everyStoredOriginIsKnown(String origin) throws IOException {
    String line = "{\"sql\":\"TABLE t\",\"origin\":\"" + origin + "\",\"plan\":\"[{}]\"}";

    assertThat(LabelCodec.decode(line).query().origin()).hasToString(origin);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PARTIAL", "COSTLY", "RECURSIVE", "SET_FUNCTION"})
  void originThatTheGrammarReplacedIsReadAsItsOwn(String origin) {
    assertThat(TrainingQuery.Origin.named(origin)).isEqualTo(TrainingQuery.Origin.NESTED);
  }
}
