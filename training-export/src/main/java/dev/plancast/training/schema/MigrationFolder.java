package dev.plancast.training.schema;

import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts the scripts of a folder in the order in which they would be applied to a new database. */
public final class MigrationFolder {
  private static final Pattern VERSIONED =
      Pattern.compile("([VUB])(\\d+(?:[._]\\d+)*)(?:__.*)?\\.(?i:sql)");
  private static final Pattern REPEATABLE = Pattern.compile("R__.*\\.(?i:sql)");
  private static final Pattern UNDO = Pattern.compile("(?i)(.*[._-])?(down|undo|rollback)\\.sql");
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private MigrationFolder() {}

  /**
   * Lists Flyway's latest baseline, the versions after it, and the repeatable migrations. In a
   * folder without Flyway's names, it lists all scripts but those that undo, by name and number.
   */
  public static List<Path> scripts(Path folder, Consumer<String> notices) {
    List<Path> files = files(folder);
    NavigableMap<BigInteger[], Path> versions = new TreeMap<>(Arrays::compare);
    NavigableMap<BigInteger[], Path> baselines = new TreeMap<>(Arrays::compare);
    List<Path> repeatable = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    for (Path file : files) {
      Matcher name = VERSIONED.matcher(name(file));
      if (name.matches()) {
        if (!name.group(1).equals("U")) {
          add(name.group(1).equals("V") ? versions : baselines, name.group(2), file);
        }
      } else if (REPEATABLE.matcher(name(file)).matches()) {
        repeatable.add(file);
      } else if (name(file).matches("(?i).*\\.sql|[VR].*__.*\\.(java|kt|class)")) {
        others.add(file);
      }
    }
    if (versions.isEmpty() && baselines.isEmpty() && repeatable.isEmpty()) {
      return byName(folder, others);
    } else if (!others.isEmpty()) {
      notices.accept(
          "These aren't SQL migrations by Flyway's names, and are left out: "
              + String.join(", ", others.stream().map(MigrationFolder::name).toList()));
    }
    Map.Entry<BigInteger[], Path> baseline = baselines.lastEntry();
    List<Path> ordered = new ArrayList<>();
    if (baseline != null) {
      ordered.add(baseline.getValue());
      versions.headMap(baseline.getKey(), true).clear();
    }
    ordered.addAll(versions.values());
    repeatable.sort(Comparator.comparing(it -> name(it).replace('_', ' ').replace(".sql", "")));
    ordered.addAll(repeatable);
    return ordered;
  }

  private static void add(Map<BigInteger[], Path> versions, String version, Path file) {
    // 1.0 and 1 are the same version.
    String[] parts = version.replaceFirst("([._]0+)+$", "").split("[._]", -1);
    Path other =
        versions.put(Arrays.stream(parts).map(BigInteger::new).toArray(BigInteger[]::new), file);
    if (other != null) {
      throw new BadFileError(
          other + " and " + file + " have the same version: renumber one, or name a subfolder");
    }
  }

  private static List<Path> byName(Path folder, List<Path> files) {
    List<Path> scripts =
        files.stream()
            .filter(
                file -> name(file).matches("(?i).*\\.sql") && !UNDO.matcher(name(file)).matches())
            .sorted(Comparator.comparing(file -> padded(folder.relativize(file).toString())))
            .toList();
    if (scripts.isEmpty()) {
      throw new BadFileError(
          folder + " holds no .sql file: name the URL of a database that has been migrated");
    }
    return scripts;
  }

  /** Puts each number's length before it, so that 10 sorts after 9. */
  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(
            found -> {
              String digits = new BigInteger(found.group()).toString();
              return "%03d%s".formatted(digits.length(), digits);
            });
  }

  private static List<Path> files(Path folder) {
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !("/" + folder.relativize(file)).contains("/."))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    } catch (UncheckedIOException e) {
      throw TextFiles.unreadable(folder, new IOException(e.getMessage(), e));
    }
  }

  private static String name(Path file) {
    return file.getFileName().toString();
  }
}
