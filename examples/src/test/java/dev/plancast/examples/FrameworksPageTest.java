package dev.plancast.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FrameworksPageTest {

  private static final Pattern SNIPPET = Pattern.compile("(?s)```\\w*\\R(.*?)```");

  static Stream<String> snippets() throws IOException {
    return SNIPPET
        .matcher(Files.readString(Path.of("../docs/frameworks.md")))
        .results()
        .map(snippet -> oneLine(snippet.group(1)));
  }

  @ParameterizedTest
  @MethodSource("snippets")
  void eachSnippetIsCodeThatATestRuns(String snippet) throws IOException {
    try (Stream<Path> sources = Files.walk(Path.of("src"))) {
      assertThat(sources.filter(Files::isRegularFile))
          .withFailMessage("No example has this snippet of docs/frameworks.md: %s", snippet)
          .anySatisfy(source -> assertThat(oneLine(Files.readString(source))).contains(snippet));
    }
  }

  private static String oneLine(String code) {
    return code.strip().replaceAll("\\s+", " ");
  }
}
