package dev.plancast.training.cli;

import dev.plancast.StatementTable;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "merge",
    description = "Makes one page of the statement tables that several JVMs have exported.",
    footerHeading = "%nExamples:%n",
    footer = "  plancast merge pod-1.json pod-2.json --out cost.html")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class MergeCommand implements Runnable {

  @Spec CommandSpec command;

  @Parameters(
      arity = "1..*",
      paramLabel = "EXPORT",
      description = "From /actuator/plancast/export, or plancast.monitorFile=NAME.json.")
  List<Path> files;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.html",
      description = "The page to write. Only you can read it.")
  Path out;

  @Override
  public void run() {
    Calls.require(command, out.toString().endsWith(".html"), "--out must end in .html");
    OutputFile.requireWritable(out);
    List<String> exports = new ArrayList<>();
    Main.inputFiles(command, files).forEach(file -> exports.add(read(file)));
    try {
      OutputFile.writeOwnerOnly(out, StatementTable.pageOf(exports));
    } catch (IOException e) {
      throw OutputFile.failure(out, e);
    }
    command.commandLine().getErr().println("Wrote " + out + ".");
  }

  private String read(Path file) {
    try (Reader reader = TextFiles.open(file, command.commandLine().getErr()::println)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      StatementTable.pageOf(List.of(text.toString()));
      return text.toString();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    } catch (IllegalArgumentException e) {
      throw new BadFileError(file + " can't be merged: " + e.getMessage(), e);
    }
  }
}
