package dev.plancast.training.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PagesTest {

  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  @ParameterizedTest
  @MethodSource("dev.plancast.training.manual.Snippet#pages")
  void eachLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("the headings of %s", target).contains(link.group(2));
      }
    }
  }

  @Test
  void theReadmeLeadsToEveryPage() throws IOException {
    String readme = Files.readString(Path.of("../README.md"));

    assertThat(Snippet.pages().stream().skip(1))
        .allMatch(page -> readme.contains("(docs/" + page.getFileName() + ")"));
  }

  @Test
  void eachDependencyIsTheDriverOrTheStarterThatIsBuilt() throws IOException {
    String version =
        Files.readString(Path.of("../pom.xml"))
            .replaceAll("(?s).*?(<version>.*?</version>).*", "$1");

    assertThat(Snippet.in("xml"))
        .filteredOn(snippet -> snippet.code().contains("<artifactId>plancast"))
        .isNotEmpty()
        .allSatisfy(
            snippet ->
                assertThat(snippet.code().replaceAll("spring-boot-starter|junit", "driver"))
                    .containsIgnoringWhitespaces(
                        "<groupId>dev.plancast</groupId><artifactId>plancast-driver</artifactId>"
                            + version));
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .map(anchor -> anchor.toLowerCase(Locale.ROOT))
        .toList();
  }
}
