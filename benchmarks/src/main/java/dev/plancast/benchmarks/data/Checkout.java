package dev.plancast.benchmarks.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The checkout that a benchmark runs from. */
public final class Checkout {

  private Checkout() {}

  public static Path root() {
    return Path.of(System.getProperty("plancast.benchmarks.root", ""));
  }

  /** Runs the command line as a user does, in a JVM of its own with its 2 GB heap. */
  public static void plancast(String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(root().toAbsolutePath().resolve("plancast").toString()));
    command.addAll(List.of(arguments));
    run(new ProcessBuilder(command));
  }

  /** Runs a program, with all that it prints going to standard error. */
  public static void run(ProcessBuilder program) throws IOException, InterruptedException {
    Process process = program.redirectErrorStream(true).start();
    process.getInputStream().transferTo(System.err);
    if (process.waitFor() != 0) {
      throw new IOException(program.command().get(0) + " failed");
    }
  }
}
