package dev.plancast.training.cli;

import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.database.Server;
import dev.plancast.training.refresh.Refresh;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "refresh",
    description =
        "Takes new samples for a model and keeps its network. Applications may be using the file.",
    footerHeading = "%nExamples:%n",
    footer = "  plancast refresh shop.plancast --url postgresql://db/shop")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class RefreshCommand implements Runnable {

  @Spec CommandSpec command;

  @Parameters(paramLabel = "MODEL", description = "The model file, which is replaced in one step.")
  Path file;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The database, as in postgresql://me@host/shop, or a JDBC URL. Default: the PG* variables.")
  @Nullable String url;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "A bound on the whole run. Default: 2.")
  double minutes = Refresh.USUAL_TIME.toSeconds() / 60.0;

  @Option(
      names = "--load",
      paramLabel = "SHARE",
      defaultValue = "1",
      description =
          "The share of the time for which the server runs a query of ours. Default: ${DEFAULT-VALUE}.")
  double load;

  @Option(
      names = "--exclude-table",
      paramLabel = "PATTERN",
      description = "Leave these tables or partitions out. May be repeated.")
  List<String> excludedTables = new ArrayList<>();

  @Override
  public void run() {
    Duration time = Calls.minutes(command, minutes);
    Calls.requireLoad(command, load);
    Server server = DatabaseUrl.resolve(url == null ? List.of() : List.of(url), command).get(0);
    if (Files.isRegularFile(file)) {
      OutputFile.requireWritable(file);
    }
    Snapshot fresh;
    DoubleSupplier spent = Progress.timeSpent(Instant.now().plus(time));
    try (Progress progress =
        new Progress(command.commandLine().getErr(), "Sampling", spent, () -> "")) {
      fresh = Refresh.run(file, server, excludedTables, time, load, progress::say);
    }
    command
        .commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "%s now holds %,d rows of %,d tables of %s.%n",
            file,
            fresh.samples().stream().mapToLong(TableSample::size).sum(),
            fresh.samples().size(),
            server);
  }
}
