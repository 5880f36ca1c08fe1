package dev.plancast.benchmarks.pgjdbc;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.benchmarks.data.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** pgjdbc's tests, fetched, patched and compiled in a work folder. */
record Suite(Path work) {

  private static final String VERSION = "42.7.13";
  private static final String SOURCES = "postgresql-" + VERSION + "-jdbc-src";
  private static final String JUNIT = "junit-platform-console-standalone";
  private static final String JUNIT_VERSION = "1.14.5";

  /** Returns the names of the classes to run, building them unless an earlier run did. */
  List<String> build() throws IOException, InterruptedException {
    Path list = work.resolve("classes.txt");
    if (!Files.exists(list)) {
      fetch("org.postgresql:postgresql:" + VERSION + ":tar.gz:jdbc-src");
      fetch("org.junit.platform:" + JUNIT + ":" + JUNIT_VERSION);
      Checkout.run(new ProcessBuilder("tar", "xzf", SOURCES + ".tar.gz").directory(work.toFile()));
      List<String> classes = patch();
      compile(classes);
      Files.write(list, classes);
    }
    return Files.readAllLines(list);
  }

  /** Returns the folder that holds the suite's settings. */
  Path home() {
    return work.resolve(SOURCES);
  }

  /** The tests run on the pgjdbc that plancast ships with, whose licence file one of them reads. */
  String classPath() {
    Stream<String> pgjdbc =
        Stream.of(Jvm.CLASS_PATH.split(File.pathSeparator))
            .filter(jar -> Path.of(jar).getFileName().toString().startsWith("postgresql-"));
    return String.join(
        File.pathSeparator,
        pgjdbc.findFirst().orElseThrow(),
        work.resolve("classes").toString(),
        home().resolve("src/test/resources").toString(),
        work.resolve(JUNIT + "-" + JUNIT_VERSION + ".jar").toString(),
        Jvm.CLASS_PATH);
  }

  private Path sources() {
    return home().resolve("src/test/java");
  }

  private void fetch(String artifact) throws IOException, InterruptedException {
    Checkout.run(
        new ProcessBuilder(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--non-recursive",
                "dependency:copy",
                "-Dartifact=" + artifact,
                "-DoutputDirectory=" + work)
            .directory(Checkout.root().toAbsolutePath().toFile()));
  }

  private List<String> patch() throws IOException {
    List<String> classes = new ArrayList<>();
    try (Stream<Path> files = Files.walk(sources())) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).sorted().toList()) {
        String path = sources().relativize(file).toString();
        String name = path.replace(".java", "").replace(File.separatorChar, '.');
        String source = Files.readString(file);
        Files.writeString(file, Patches.apply(name, source));
        if (SuiteSelection.includes(name, source)) {
          classes.add(name);
        }
      }
    }
    return classes;
  }

  /** Compiles only what the chosen classes need, so a class that is left out can't run. */
  private void compile(List<String> classes) throws IOException, InterruptedException {
    List<String> arguments =
        new ArrayList<>(List.of("-nowarn", "-proc:none", "-parameters", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-cp", classPath(), "-sourcepath", sources().toString()));
    arguments.addAll(List.of("-d", work.resolve("classes").toString()));
    classes.forEach(name -> arguments.add(sources() + "/" + name.replace('.', '/') + ".java"));
    Checkout.run(Jvm.tool("javac", arguments));
  }
}
