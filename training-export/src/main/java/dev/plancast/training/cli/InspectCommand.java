package dev.plancast.training.cli;

import static dev.plancast.training.report.Display.count;
import static dev.plancast.training.report.Display.oneLine;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.report.TextTable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Shows how a model was trained, and which of your data it holds.",
    footerHeading = "%nExamples:%n",
    footer = "  plancast inspect shop.plancast")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class InspectCommand implements Runnable {

  @Spec CommandSpec command;

  @Parameters(paramLabel = "MODEL", description = "The model file.")
  Path file;

  @Override
  public void run() {
    ModelContents model = ModelFile.read(file);
    PrintWriter out = command.commandLine().getOut();
    TextTable facts =
        new TextTable("ll")
            .row("format", String.valueOf(ModelFile.format(file)))
            .row(
                "size",
                count(file.toFile().length() / 1e3)
                    + " kB, of which the network is "
                    + count(model.graph().length / 1e3)
                    + " kB");
    model
        .manifest()
        .training()
        .forEach((name, value) -> facts.row(oneLine(name, 60), oneLine(value, 200)));
    facts.lines().forEach(out::println);
    out.println();
    tables(model.snapshot()).forEach(out::println);
  }

  private static List<String> tables(Snapshot snapshot) {
    if (snapshot.catalog().tables().isEmpty()) {
      return List.of("It holds no sampled rows.");
    }
    TextTable lines =
        new TextTable("lrrl").row("Table", "rows", "sampled", "columns whose values it holds");
    for (Table table : snapshot.catalog().tables()) {
      Optional<TableSample> sample = snapshot.sample(table.name());
      List<String> held =
          sample.stream()
              .flatMap(rows -> rows.columns().stream())
              .map(InspectCommand::describe)
              .toList();
      String none = elsewhere(snapshot, table);
      lines.row(
          oneLine(table.name().toString(), 200),
          count(table.rows()),
          count(held.isEmpty() ? 0 : sample.orElseThrow().size()),
          held.isEmpty() ? none : oneLine(String.join(", ", held), Integer.MAX_VALUE));
    }
    return lines.lines();
  }

  /** A partitioned table has one sample. In format 1 each partition has its own. */
  private static String elsewhere(Snapshot snapshot, Table table) {
    if (table.partitions().stream().anyMatch(partition -> snapshot.sample(partition).isPresent())) {
      return "(see its partitions)";
    }
    return snapshot
        .catalog()
        .rootOf(table.name().schema(), table.name().name())
        .filter(root -> snapshot.sample(root.name()).isPresent())
        .map(root -> "(see " + oneLine(root.name().toString(), 200) + ")")
        .orElse("(none)");
  }

  private static String describe(ColumnSample column) {
    return switch (column.form()) {
      case PLAIN -> column.name();
      case DIGESTS -> column.name() + " (digests)";
      case NUMBERS -> column.name() + " (identity only)";
    };
  }
}
