package dev.plancast.training.cli;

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
