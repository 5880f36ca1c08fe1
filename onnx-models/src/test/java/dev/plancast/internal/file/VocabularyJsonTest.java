package dev.plancast.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIOException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VocabularyJsonTest {

  @ParameterizedTest
  @ValueSource(strings = {"", "[\"a\",]", "// names\n[]", "[1]", "[\"a"})
  void damageIsReportedWithoutTheParsersAdvice(String json) {
    assertThatIOException()
        .isThrownBy(() -> VocabularyJson.read(json.getBytes(UTF_8)))
        .withMessage("its vocabulary is damaged");
  }
}
