package dev.plancast.training.cli;

import dev.plancast.internal.storage.ModelException;
import dev.plancast.training.UserError;
import dev.plancast.training.input.InputFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Its exit status is 0, 1 for a failure, or 2 for a wrong call. */
@Command(
    name = "plancast",
    description = "Tells how long a PostgreSQL query will take, before it runs.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true,
    subcommands = {
      DemoCommand.class,
      TrainCommand.class,
      CollectCommand.class,
      RefreshCommand.class,
      EstimateCommand.class,
      CheckCommand.class,
      AdviseCommand.class,
      MigrationCommand.class,
      EvaluateCommand.class,
      InspectCommand.class,
      MergeCommand.class,
      HelpCommand.class
    })
public final class Main {

  private final Map<String, String> environment;

  private boolean skippedAFile;

  private Main(Map<String, String> environment) {
    this.environment = environment;
  }

  public static void main(String[] arguments) {
    // The libraries log what we report ourselves, and pgjdbc may log a URL with its password.
    LogManager.getLogManager().reset();
    int status;
    try {
      status = commandLine(System.getenv()).execute(arguments);
    } catch (OutOfMemoryError e) {
      System.err.println("plancast: out of memory: give it more, as in PLANCAST_OPTS=-Xmx4g");
      status = 1;
    }
    if (System.out.checkError() && status == 0) {
      System.err.println(
          "plancast: the output was cut short: its disk is full, or its pipe closed");
      status = 1;
    }
    System.exit(status);
  }

  static CommandLine commandLine(Map<String, String> environment) {
    CommandLine completion =
        new CommandLine(new AutoComplete.GenerateCompletion()).setCommandName("completion");
    completion
        .getCommandSpec()
        .usageMessage()
        .description(
            "Prints a completion script for bash and zsh.",
            "Load it with: source <(plancast completion)");
    Main main = new Main(environment);
    return new CommandLine(main)
        .setExecutionStrategy(main::run)
        .addSubcommand("completion", completion)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(Main::wrongCall)
        .setExecutionExceptionHandler((e, command, parsed) -> failure(e, command));
  }

  /** Returns the environment variables of the run that a command belongs to. */
  static Map<String, String> environment(CommandLine.Model.CommandSpec command) {
    return ((Main) command.root().userObject()).environment;
  }

  /** Returns a command's input files. A bad one is reported and makes the exit status 1. */
  static InputFiles inputFiles(CommandLine.Model.CommandSpec command, List<Path> paths) {
    return new InputFiles(
        paths,
        bad -> {
          command.commandLine().getErr().println("plancast: " + bad.getMessage());
          ((Main) command.root().userObject()).skippedAFile = true;
        });
  }

  private int run(CommandLine.ParseResult call) {
    int status = new CommandLine.RunLast().execute(call);
    return status == 0 && skippedAFile ? CommandLine.ExitCode.SOFTWARE : status;
  }

  private static int wrongCall(ParameterException e, String[] arguments) {
    CommandLine command = e.getCommandLine();
    if (arguments.length == 0) {
      command.usage(command.getErr());
      return CommandLine.ExitCode.USAGE;
    }
    command
        .getErr()
        .println("plancast: " + DatabaseUrl.withoutPasswords(String.valueOf(e.getMessage())));
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private static int failure(Exception e, CommandLine command) throws Exception {
    if (!(e instanceof UserError || e instanceof ModelException)) {
      throw e;
    }
    command.getErr().println("plancast: " + e.getMessage());
    return CommandLine.ExitCode.SOFTWARE;
  }
}
