package dev.plancast.benchmarks.pgjdbc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The results so far, a file for each class and side, so that a run can be taken up again. */
record Results(Path folder) {

  boolean has(Side side, String className) {
    return Files.exists(file(side, className));
  }

  void save(Side side, List<String> classes, List<Result> results) throws IOException {
    Files.createDirectories(folder.resolve(side.name()));
    for (String name : classes) {
      Files.write(
          file(side, name),
          results.stream()
              .filter(result -> result.className().equals(name))
              .map(Result::toLine)
              .toList());
    }
  }

  List<Result> read(Side side, List<String> classes) throws IOException {
    List<Result> results = new ArrayList<>();
    for (String name : classes) {
      Files.readAllLines(file(side, name)).forEach(line -> results.add(Result.parse(line)));
    }
    return results;
  }

  void forget(Side side, String className) throws IOException {
    Files.deleteIfExists(file(side, className));
  }

  private Path file(Side side, String className) {
    return folder.resolve(side.name()).resolve(className + ".tsv");
  }
}
