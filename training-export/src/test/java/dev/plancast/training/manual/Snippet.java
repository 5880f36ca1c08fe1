package dev.plancast.training.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A fenced block of the README or of a page of the docs. */
record Snippet(String page, String language, String code) {

  private static final Pattern FENCED = Pattern.compile("(?ms)^( *)```(\\w*)\\R(.*?)^ *```");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(
              Stream.of(Path.of("../README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Snippet> in(String... languages) throws IOException {
    List<Snippet> snippets = new ArrayList<>();
    for (Path page : pages()) {
      String name = page.getFileName().toString();
      FENCED
          .matcher(Files.readString(page))
          .results()
          .map(it -> new Snippet(name, it.group(2), it.group(3).indent(-it.group(1).length())))
          // The examples module runs these pages, with the frameworks themselves.
          .filter(
              it ->
                  List.of(languages).contains(it.language)
                      && !List.of("frameworks.md", "spring-boot.md").contains(name))
          .forEach(snippets::add);
    }
    return snippets;
  }

  /** Returns the lines of plain, shell and properties blocks that match, each as a snippet. */
  static List<Snippet> lines(String regex) throws IOException {
    return in("", "sh", "properties").stream()
        .flatMap(
            block ->
                block
                    .code
                    .replace("\\\n", "")
                    .lines()
                    .map(line -> line.replaceFirst(" +#.*", ""))
                    .filter(line -> line.matches(regex))
                    .map(line -> new Snippet(block.page, block.language, line)))
        .toList();
  }

  @Override
  public String toString() {
    return page + ": " + code.lines().findFirst().orElse("");
  }
}
