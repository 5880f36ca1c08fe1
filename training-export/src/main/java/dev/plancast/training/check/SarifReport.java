package dev.plancast.training.check;

import dev.plancast.training.check.CheckReport.Failure;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes findings as SARIF 2.1.0, by which CI systems mark the calling lines. Immutable. */
public final class SarifReport {
  private static final Pattern FRAME =
      Pattern.compile("(?:([\\w.]+)\\.)?[^.]+\\.[^.]+\\(([^:/]+):(\\d{1,9})\\)");

  /** How deep in a repository a module may lie. */
  private static final int MODULE_DEPTH = 4;

  private final Path root;
  private final List<Path> sourceFolders = new ArrayList<>();

  /**
   * Takes the folder that paths are relative to, and under which callers' sources are looked for.
   */
  public SarifReport(Path root) {
    this.root = root.toAbsolutePath();
    findSources(this.root.toFile(), MODULE_DEPTH);
  }

  public String text(CheckReport report) {
    List<Object> rules =
        Arrays.stream(CheckFinding.Rule.values())
            .<Object>map(
                it -> object("id", it.id(), "shortDescription", Map.of("text", it.title())))
            .toList();
    Object run =
        object(
            "tool", Map.of("driver", object("name", "plancast", "rules", rules)),
            "results", report.failures().stream().map(this::result).toList());
    return CheckReport.json(object("version", "2.1.0", "runs", List.of(run))) + "\n";
  }

  private Map<String, Object> result(Failure failure) {
    String text =
        failure.statement().name() + "\n" + String.join(" ", CheckReport.details(failure));
    // Brackets would make a link, and braces a placeholder.
    String plain = text.replaceAll("[\\[\\]]", "\\\\$0").replaceAll("[{}]", "$0$0");
    Map<String, Object> result =
        object("ruleId", failure.finding().rule().id(), "message", Map.of("text", plain));
    result.put("level", "error");
    result.put(
        "locations",
        List.of(
            Map.of(
                "physicalLocation",
                source(failure.finding().caller())
                    .orElseGet(() -> location(Path.of(failure.statement().input().file()), 1)))));
    return result;
  }

  private Optional<Object> source(String caller) {
    Matcher frame = FRAME.matcher(caller);
    if (!frame.matches()) {
      return Optional.empty();
    }
    String folder = Objects.requireNonNullElse(frame.group(1), "").replace('.', '/');
    return sourceFolders.stream()
        .map(sources -> new File(sources.toFile(), folder + "/" + frame.group(2)))
        .filter(File::isFile)
        .findFirst()
        .map(file -> location(file.toPath(), Math.max(1, Integer.parseInt(frame.group(3)))));
  }

  private Object location(Path file, int line) {
    try {
      String path = root.relativize(file.toAbsolutePath()).toString();
      return object(
          "artifactLocation", Map.of("uri", new URI(null, null, path, null).toASCIIString()),
          "region", Map.of("startLine", line));
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Maven and Gradle keep sources in src/SET/LANGUAGE. */
  private void findSources(File folder, int depth) {
    folders(new File(folder, "src"))
        .flatMap(SarifReport::folders)
        .forEach(it -> sourceFolders.add(it.toPath()));
    if (depth > 0) {
      folders(folder)
          .filter(it -> !it.getName().matches("\\..*|src|target|build|node_modules"))
          .filter(it -> !Files.isSymbolicLink(it.toPath()))
          .forEach(it -> findSources(it, depth - 1));
    }
  }

  private static Stream<File> folders(File parent) {
    return Stream.of(Objects.requireNonNullElse(parent.listFiles(File::isDirectory), new File[0]))
        .sorted();
  }

  private static Map<String, Object> object(String name, Object value, String other, Object its) {
    return new TreeMap<>(Map.of(name, value, other, its));
  }
}
