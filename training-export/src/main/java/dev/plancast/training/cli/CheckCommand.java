package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.check.CheckBaseline;
import dev.plancast.training.check.CheckInput;
import dev.plancast.training.check.CheckLimits;
import dev.plancast.training.check.CheckReport;
import dev.plancast.training.check.CheckedStatement;
import dev.plancast.training.check.Checker;
import dev.plancast.training.check.SarifReport;
import dev.plancast.training.copy.PlanningCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Fails if statements would be too slow in production. It needs none of its data.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast check --model shop.plancast --schema db/migration \\",
      "    --workload tests.jsonl --max-millis 200 --baseline plancast.baseline"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    JSONL,
    MARKDOWN,
    SARIF
  }

  @Spec CommandSpec command;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      required = true,
      description = "Production's model.")
  Path model;

  @Mixin SchemaOption schema;

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      arity = "1..*",
      required = true,
      description = "The statements, such as a recording of the tests.")
  List<Path> workloads;

  @Option(
      names = "--max-millis",
      paramLabel = "N",
      description =
          "Fail a statement that takes this long for its costliest values, or a loop that does.")
  double maxMillis = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-runs",
      paramLabel = "N",
      description = "Fail a statement that a loop would run this often. Default: 100.")
  double maxRuns = CheckLimits.USUAL_MAX_RUNS;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description = "Accept the costs in this file, and fail a statement that takes twice as long.")
  @Nullable Path baseline;

  @Option(names = "--update-baseline", description = "Write today's costs to that file.")
  boolean updateBaseline;

  @Option(
      names = "--ignore",
      paramLabel = "REGEX",
      description = "Skip statements whose text or caller has a match. May be repeated.")
  List<Pattern> ignored = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "table|jsonl|markdown|sarif",
      description = "What to print. Default: table.")
  Format format = Format.TABLE;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write a file that ends in .md, .sarif or .jsonl. May be repeated.")
  List<Path> reports = new ArrayList<>();

  @Override
  public Integer call() {
    Calls.require(command, maxMillis >= 0 && maxRuns >= 0, "a limit can't be negative");
    Calls.require(
        command, baseline != null || !updateBaseline, "--update-baseline needs --baseline");
    reports.forEach(this::formatOf);
    reports.forEach(OutputFile::requireWritable);
    Consumer<String> notices = command.commandLine().getErr()::println;
    CheckBaseline accepted = accepted(notices);
    CheckInput input = new CheckInput();
    // A baseline without one file's statements would lose them, so any bad file ends the run.
    workloads.forEach(file -> input.read(file, notices));

    List<CheckedStatement> checked;
    try (PlanningCopy copy = schema.start(model)) {
      Checker checker = new Checker(copy);
      if (baseline != null && updateBaseline) {
        accepted = CheckBaseline.of(checker.check(input, limits(CheckBaseline.NONE), notice -> {}));
        write(baseline, accepted.text());
        notices.accept(baseline + " now accepts " + accepted.size() + " statements.");
      }
      checked = checker.check(input, limits(accepted), notices);
    }
    CheckReport report = new CheckReport(checked);
    reports.forEach(file -> write(file, text(report, formatOf(file))));
    text(report, format).lines().forEach(command.commandLine().getOut()::println);
    return report.failed() ? 1 : 0;
  }

  private CheckLimits limits(CheckBaseline accepted) {
    return new CheckLimits(maxMillis, maxRuns, accepted, ignored);
  }

  /** Reads the file even if it is to be replaced, so that a mistyped name destroys no other. */
  private CheckBaseline accepted(Consumer<String> notices) {
    if (baseline == null) {
      return CheckBaseline.NONE;
    } else if (updateBaseline) {
      OutputFile.requireWritable(baseline);
      return baseline.toFile().length() == 0
          ? CheckBaseline.NONE
          : CheckBaseline.read(baseline, notices);
    } else if (!Files.exists(baseline)) {
      throw new UserError(baseline + " doesn't exist: make it with --update-baseline");
    }
    return CheckBaseline.read(baseline, notices);
  }

  private Format formatOf(Path report) {
    String name = report.toString();
    Calls.require(
        command,
        name.matches("(?s).*\\.(md|sarif|jsonl)"),
        "--report must end in .md, .sarif or .jsonl");
    Calls.require(command, !workloads.contains(report), "--report would replace a workload");
    return name.endsWith(".md")
        ? Format.MARKDOWN
        : name.endsWith(".sarif") ? Format.SARIF : Format.JSONL;
  }

  private static String text(CheckReport report, Format format) {
    return switch (format) {
      case TABLE -> report.table();
      case JSONL -> report.jsonLines();
      case MARKDOWN -> report.markdown();
      case SARIF -> new SarifReport(Path.of("")).text(report);
    };
  }

  private static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw OutputFile.failure(file, e);
    }
  }
}
