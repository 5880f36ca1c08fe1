package dev.plancast.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.PlancastDriver;
import dev.plancast.spring.internal.PlancastProperties;
import dev.plancast.spring.internal.PropertyMetadata;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.configurationmetadata.ValueHint;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

class PropertiesTest {
  private final StandardEnvironment environment = new StandardEnvironment();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plancast.reject-millis=2s | plancast.rejectMillis must be a non-negative decimal, or off",
        "plancast.reject-milis=2000 | Unknown property plancast.reject-milis",
        "plancast.enabled=flase | plancast.enabled must be true or false, not 'flase'",
        "plancast.model=missing.plancast | missing.plancast"
      })
  void aBadPropertyStopsTheStart(String property, String message) {
    assertThatThrownBy(() -> Applications.withJdbc(property)).hasStackTraceContaining(message);
  }

  @Test
  void yamlMayHaveListsCamelCaseAndABareOff() throws IOException {
    String yaml =
        """
        plancast:
          rejectMillis: 2000
          reject-rows: off
          monitor: off
          caller-packages: [com.shop, org.shop]
        """;
    new YamlPropertySourceLoader()
        .load("yaml", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
        .forEach(environment.getPropertySources()::addFirst);

    assertThat(options())
        .containsEntry("plancast.rejectMillis", "2000")
        .containsEntry("plancast.rejectRows", "off")
        .containsEntry("plancast.monitor", "false")
        .containsEntry("plancast.callerPackages", "com.shop,org.shop");
  }

  @Test
  void variablesOfTheEnvironmentCountAndThoseOfOthersAreIgnored() {
    Map<String, Object> variables =
        Map.of("PLANCAST_REJECTMILLIS", "5", "PLANCAST_WARN_ROWS", "6", "PLANCAST_HOME", "/opt");
    environment
        .getPropertySources()
        .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables));

    assertThat(options())
        .containsEntry("plancast.rejectMillis", "5")
        .containsEntry("plancast.warnRows", "6");
  }

  @Test
  void theIdeLearnsEachOptionOfTheDriver(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("metadata.json");
    PropertyMetadata.main(file.toString());
    Map<String, ConfigurationMetadataProperty> described;
    try (InputStream json = Files.newInputStream(file)) {
      described =
          ConfigurationMetadataRepositoryJsonBuilder.create(json).build().getAllProperties();
    }

    assertThat(described.keySet().stream().map(name -> name.replace("-", "")))
        .containsAll(
            Stream.of(new PlancastDriver().getPropertyInfo("", new Properties()))
                .map(option -> option.name.toLowerCase(Locale.ROOT))
                .filter(name -> name.startsWith("plancast."))
                .toList());
    assertThat(described.get("plancast.monitor").getDefaultValue()).isEqualTo(true);
    assertThat(described.get("plancast.bound").getHints().getValueHints())
        .map(ValueHint::getValue)
        .containsExactly("low", "point", "high");
  }

  private Map<String, String> options() {
    return PlancastProperties.read(environment, new DefaultListableBeanFactory()).options();
  }
}
