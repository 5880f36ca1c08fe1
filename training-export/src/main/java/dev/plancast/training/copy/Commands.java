package dev.plancast.training.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Runs other programs. */
final class Commands {
  private Commands() {}

  /** Looks on the PATH, and in the folders that only root's has. */
  static Optional<Path> find(String program) {
    String path =
        Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/bin:/usr/sbin:/bin";
    return Arrays.stream(path.split(File.pathSeparator))
        .filter(folder -> folder.startsWith("/"))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Returns what a program prints, and throws that if it fails. */
  static String run(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(new File("/")).redirectErrorStream(true);
    // The PG variables are about the user's own database.
    builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      List<String> lines = output.lines().filter(line -> !line.isBlank()).toList();
      throw new IOException(
          String.join(" ", lines.subList(Math.max(0, lines.size() - 4), lines.size())));
    }
    return output;
  }
}
