package dev.plancast.benchmarks.pgjdbc;

import dev.plancast.benchmarks.data.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Runs the suite on one driver, with a server and a folder of its own. For one thread. */
record SuiteRunner(Suite suite, Side side, Results results) {

  private static final int CLASSES_IN_A_JVM = 8;

  /** Runs the classes that have no results yet, for as long as there is time. */
  void run(List<String> classes, Instant end)
      throws IOException, SQLException, InterruptedException {
    List<String> left = classes.stream().filter(name -> !results.has(side, name)).toList();
    if (left.isEmpty()) {
      return;
    }
    try (SuiteServer server = new SuiteServer()) {
      while (!left.isEmpty() && Instant.now().isBefore(end)) {
        List<String> some = left.subList(0, Math.min(left.size(), CLASSES_IN_A_JVM));
        server.reset();
        results.save(side, some, launch(some, server.port()));
        left = left.subList(some.size(), left.size());
        System.err.println(side + ": " + left.size() + " classes to go");
      }
    }
  }

  private List<Result> launch(List<String> classes, int port)
      throws IOException, InterruptedException {
    Path folder = suite.work().resolve(side.name());
    Files.createDirectories(folder.resolve("target"));
    Path report = folder.resolve("TEST-junit-jupiter.xml");
    Path log = folder.resolve("latest.log");
    Files.deleteIfExists(report);
    // With a hosts file of its own, a JVM asks no name server.
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");

    List<String> arguments = new ArrayList<>(side.jvmOptions());
    arguments.addAll(
        List.of(
            "-Xmx1536m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Djdk.net.hosts.file=" + hosts,
            "-Dbuild.properties.relative.path=" + suite.home(),
            "-Dtest.url.PGHOST=127.0.0.1",
            "-Dtest.url.PGPORT=" + port,
            "-cp",
            suite.classPath(),
            "org.junit.platform.console.ConsoleLauncher",
            "execute",
            "--include-engine=junit-jupiter",
            "--config=junit.jupiter.execution.timeout.default=2m",
            "--details=none",
            "--reports-dir=" + folder));
    classes.forEach(name -> arguments.add("--select-class=" + name));
    Jvm.tool("java", arguments)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start()
        .waitFor();
    if (!Files.exists(report)) {
      throw new IOException("The suite left no report: see " + log);
    }
    return JunitReport.read(report);
  }
}
