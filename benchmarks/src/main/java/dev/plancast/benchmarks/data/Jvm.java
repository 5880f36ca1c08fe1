package dev.plancast.benchmarks.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts further JVMs like this one. */
public final class Jvm {

  public static final String CLASS_PATH = System.getProperty("java.class.path");

  private Jvm() {}

  /** Returns the command for one of the JDK's programs, such as {@code java}. */
  public static ProcessBuilder tool(String name, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", name).toString());
    command.addAll(arguments);
    return new ProcessBuilder(command);
  }
}
