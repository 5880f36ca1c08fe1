package dev.plancast.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** A JVM that lacks all the libraries which the starter can do without. */
class JdbcOnlyTest {
  private static final Pattern OPTIONAL_JAR =
      Pattern.compile(
          ".*(jpa|-orm|hibernate|persistence-api|spring-data|data-commons|actuator|health|metrics"
              + "|micrometer-(core|jakarta)|boot-micrometer|flyway|liquibase|tomcat|web|servlet"
              + "|http|aspect|jackson-databind|boot-jackson).*\\.jar");

  @EnableAutoConfiguration
  static class Application {
    public static void main(String... args) {
      try (ConfigurableApplicationContext context =
          SpringApplication.run(Application.class, args)) {
        context.getBean(JdbcTemplate.class).execute("SELECT generate_series(1, 5000)");
      } catch (QueryRejectedDataAccessException e) {
        System.out.println("Refused with " + e.rejection().getSQLState());
      }
    }
  }

  @Test
  void theStarterNeedsOnlySpringsJdbcSupport(@TempDir Path folder) throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !OPTIONAL_JAR.matcher(new File(entry).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));
    Path output = folder.resolve("output");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                Application.class.getName(),
                "--spring.datasource.url=" + Applications.newUrl(),
                "--logging.level.org.springframework.boot=error",
                "--plancast.reject-rows=1000")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      jvm.destroyForcibly();
    }

    assertThat(output).content().contains("Refused with 54L01");
  }
}
