package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.demo.DemoApplication;
import dev.plancast.training.demo.DemoBranch;
import dev.plancast.training.demo.DemoDatabase;
import dev.plancast.training.demo.DemoQueries;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.fit.Example;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description =
        "Trains on a small embedded database, and shows the estimates, the guard and a check.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class DemoCommand implements Callable<Integer> {

  @Spec CommandSpec command;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      defaultValue = "1",
      description = "How long to train. Default: ${DEFAULT-VALUE}.")
  double minutes;

  @Override
  @SuppressWarnings("try") // The interrupt action is needed only for its scope.
  public Integer call() {
    Calls.minutes(command, minutes);
    try (DemoDatabase database = new DemoDatabase();
        OnInterrupt cleanUp = new OnInterrupt(() -> abandon(database))) {
      return show(database);
    } catch (IOException | SQLException e) {
      throw new UserError("the demo failed: " + e.getMessage(), e);
    }
  }

  private int show(DemoDatabase database) throws IOException, SQLException {
    PrintWriter out = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    err.println("Starting PostgreSQL, and making a shop with skewed and correlated columns.");
    String url = database.start();
    Path log = Files.writeString(database.folder().resolve("log.sql"), DemoQueries.log());
    Path labels = database.folder().resolve("labels");
    Path model = database.folder().resolve("shop.plancast");
    err.println(
        "Training, as with: plancast train --url URL --workload log.sql --out shop.plancast");
    // No environment: the PG variables are about the user's own database.
    CommandLine train = Main.commandLine(Map.of()).setOut(err).setErr(err);
    int status =
        train.execute(
            "train",
            "--url",
            url,
            "--workload",
            log.toString(),
            "--minutes",
            String.valueOf(minutes),
            "--keep-labels",
            labels.toString(),
            "--out",
            model.toString());
    if (status == 0) {
      CostFit cost =
          CostFit.fit(LabelStore.read(labels).examples().stream().map(Example::plan).toList());
      DemoApplication.run(url, model, cost, out);
      if (PlanningCopy.isSupported()) {
        DemoBranch.check(url, model, out, err::println);
      }
    }
    return status;
  }

  private void abandon(DemoDatabase database) {
    command
        .commandLine()
        .getErr()
        .println(System.lineSeparator() + "Interrupted. Removing the demo's database.");
    database.close();
  }
}
