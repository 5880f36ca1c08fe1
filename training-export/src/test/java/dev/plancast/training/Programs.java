package dev.plancast.training;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs that some tests need besides a JDK. */
public final class Programs {

  private Programs() {}

  /** Returns a program's path. Without it the test is skipped, or fails if all are required. */
  public static String find(String name) {
    // Debian puts servers where only root's path leads.
    String path = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    Optional<Path> program =
        Stream.of(path.split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = name + " is not on the PATH";
    assumeTrue(program.isPresent() || Boolean.getBoolean("plancast.test.requireAll"), missing);
    return program.orElseThrow(() -> new AssertionError(missing)).toString();
  }
}
