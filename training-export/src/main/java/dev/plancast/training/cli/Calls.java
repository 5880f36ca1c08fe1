package dev.plancast.training.cli;

import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Checks on how a command was called. A failed one exits with status 2. */
final class Calls {

  private Calls() {}

  static void require(CommandSpec command, boolean holds, String message) {
    if (!holds) {
      throw new ParameterException(command.commandLine(), message);
    }
  }

  /** Returns the time that {@code --minutes} gives. */
  static Duration minutes(CommandSpec command, double minutes) {
    require(
        command, minutes > 0 && minutes <= 100_000, "--minutes must be above 0 and at most 100000");
    return Duration.ofMillis((long) (minutes * 60_000));
  }

  static void requireLoad(CommandSpec command, double load) {
    require(command, load > 0 && load <= 1, "--load must be above 0 and at most 1");
  }

  /** Refuses an option together with any of the others. */
  static void exclude(CommandSpec command, String option, String... others) {
    ParseResult given = command.commandLine().getParseResult();
    for (String other : others) {
      require(
          command,
          !(given.hasMatchedOption(option) && given.hasMatchedOption(other)),
          option + " can't be used with " + other);
    }
  }
}
