package dev.plancast.training.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.TableName;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamePatternTest {

  @ParameterizedTest
  @CsvSource({
    "people, true",
    "PEO*, true",
    "süd.people, true",
    "\"Süd\".*, true",
    "*.p*e, true",
    "*, true",
    "S*, false",
    "eople, false",
    "p.ople, false",
    "public.people, false"
  })
  void patternMatchesATableWithOrWithoutItsSchema(String pattern, boolean matches) {
    assertThat(new NamePattern(pattern).matchesTable(List.of(new TableName("Süd", "people"))))
        .isEqualTo(matches);
  }
}
