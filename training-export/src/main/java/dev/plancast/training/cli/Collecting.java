package dev.plancast.training.cli;

import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.label.Collector;
import dev.plancast.training.label.LabelLimits;
import dev.plancast.training.label.Survey;
import dev.plancast.training.report.Display;
import dev.plancast.training.workload.Excerpt;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options and the step that {@code collect} and {@code train} share. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class Collecting {

  /** More than this would outgrow the default heap in fitting, and adds little. */
  private static final int MAX_LABELS = 25_000;

  static final List<String> DATABASE_OPTIONS =
      List.of(
          "--url",
          "--workload",
          "--load",
          "--table",
          "--exclude-table",
          "--exclude-column",
          "--keep-column",
          "--no-values");

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The database, as in postgresql://me@host/shop, or a JDBC URL. Repeat it to share the work among replicas. Default: the PG* variables.")
  List<String> urls = new ArrayList<>();

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description = "Statements that the application has run. May be repeated.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--minutes",
      paramLabel = "N",
      defaultValue = "10",
      description = "A bound on the whole run. Default: ${DEFAULT-VALUE}.")
  double minutes;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "0",
      description = "Seeds every random choice. Default: ${DEFAULT-VALUE}.")
  long seed;

  @Option(
      names = "--load",
      paramLabel = "SHARE",
      defaultValue = "1",
      description =
          "The share of the time for which each server runs a query of ours. Default: ${DEFAULT-VALUE}.")
  double load;

  @Option(
      names = "--table",
      paramLabel = "PATTERN",
      description = "Use only these tables, as in orders or sales.*. May be repeated.")
  List<String> tables = new ArrayList<>();

  @Option(
      names = "--exclude-table",
      paramLabel = "PATTERN",
      description = "Leave these tables out. May be repeated.")
  List<String> excludedTables = new ArrayList<>();

  @Option(
      names = "--exclude-column",
      paramLabel = "PATTERN",
      description = "Sample no values of these columns, as in email or users.*. May be repeated.")
  List<String> excludedColumns = new ArrayList<>();

  @Option(
      names = "--keep-column",
      paramLabel = "PATTERN",
      description =
          "Keep the text of these columns, even if it is unique or named like a secret. May be repeated.")
  List<String> keptColumns = new ArrayList<>();

  @Option(names = "--no-values", description = "Sample no values at all, at a cost in accuracy.")
  boolean noValues;

  Duration budget() {
    return Calls.minutes(command, minutes);
  }

  /**
   * Labels queries into a folder until the deadline, and returns how many.
   *
   * @param beforeLabelling runs once the database and the log are known to be usable
   */
  @SuppressWarnings("try") // The interrupt action is needed only for its scope.
  int collect(Path folder, Instant deadline, Runnable beforeLabelling) throws InterruptedException {
    Calls.requireLoad(command, load);
    PrintWriter err = command.commandLine().getErr();
    List<Server> servers = DatabaseUrl.resolve(urls, command);
    servers.stream().flatMap(server -> server.warnings().stream()).distinct().forEach(err::println);
    Survey survey = survey(servers, deadline, err);
    beforeLabelling.run();
    Collector collector = new Collector(servers, survey);
    try (Progress progress = progress(err, collector, deadline);
        OnInterrupt keep = new OnInterrupt(() -> abandon(collector, progress, folder))) {
      collector.collect(folder, new LabelLimits(deadline, MAX_LABELS, load), seed, progress::say);
    }
    collector.counts().summary().forEach(err::println);
    return collector.counts().labels();
  }

  static String interrupted(Path folder) {
    return "Interrupted. The labels are kept: plancast train --from " + folder + " --out MODEL";
  }

  private Survey survey(List<Server> servers, Instant deadline, PrintWriter err) {
    Selection selection =
        Selection.of(tables, excludedTables, noValues ? List.of("*") : excludedColumns)
            .keeping(keptColumns);
    Survey survey;
    try (Progress progress =
        new Progress(err, "Preparing", Progress.timeSpent(deadline), () -> "")) {
      Duration reading = Duration.between(Instant.now(), deadline).dividedBy(4);
      List<String> log = Excerpt.of(Main.inputFiles(command, workloads), reading, progress::say);
      survey = Survey.take(servers, log, selection, seed, deadline, load);
    }
    err.printf(
        Locale.ROOT,
        "%s has %,d tables and %,d ways to join them.%s%n",
        servers.get(0),
        survey.snapshot().catalog().tables().size(),
        survey.joins().edges().size(),
        workloads.isEmpty()
            ? ""
            : " The log has " + Display.count(survey.workload().queries()) + " distinct queries.");
    survey.notices().forEach(err::println);
    return survey;
  }

  private static Progress progress(PrintWriter err, Collector collector, Instant deadline) {
    DoubleSupplier time = Progress.timeSpent(deadline);
    return new Progress(
        err,
        "Labelling",
        () -> Math.max(time.getAsDouble(), collector.counts().labels() / (double) MAX_LABELS),
        () -> String.format(Locale.ROOT, "%,d labels", collector.counts().labels()));
  }

  private static void abandon(Collector collector, Progress progress, Path folder) {
    collector.stop();
    progress.close();
    progress.say(interrupted(folder));
  }
}
