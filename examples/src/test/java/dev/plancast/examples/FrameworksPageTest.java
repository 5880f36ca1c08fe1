package dev.plancast.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FrameworksPageTest {

  private static final Pattern SNIPPET = Pattern.compile("(?s)```(\\w*)\\R(.*?)```");

  static Stream<String> snippets() throws IOException {
    String pages =
        Files.readString(Path.of("../docs/frameworks.md"))
            + Files.readString(Path.of("../docs/spring-boot.md"));
    return SNIPPET
        .matcher(pages)
        .results()
        .filter(snippet -> !List.of("sh", "xml").contains(snippet.group(1)))
        .map(snippet -> oneLine(snippet.group(2)));
  }

  @ParameterizedTest
  @MethodSource("snippets")
  void eachSnippetIsCodeThatATestRuns(String snippet) throws IOException {
    try (Stream<Path> sources = Files.walk(Path.of("src"))) {
      assertThat(
              sources
                  .filter(Files::isRegularFile)
                  .filter(file -> !file.toString().endsWith(".plancast")))
          .withFailMessage("No example has this snippet of the manual: %s", snippet)
          .anySatisfy(source -> assertThat(oneLine(Files.readString(source))).contains(snippet));
    }
  }

  private static String oneLine(String code) {
    return code.strip().replaceAll("\\s+", " ");
  }
}
