package dev.plancast.training.cli;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.UserError;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.placeholder.PlaceholderFiller;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.sql.Purpose;
import dev.plancast.training.workload.WorkloadFile;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgConnection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "estimate",
    description = "Estimates statements or saved plans, and runs nothing.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast estimate --model shop.plancast --url $URL --tree 'SELECT ...'",
      "  plancast estimate --url $URL --workload app.sql --max-millis 500",
      "  plancast estimate --model shop.plancast --schema db/migration 'SELECT ...'",
      "  plancast estimate --plans plan.json --format jsonl"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EstimateCommand implements Callable<Integer> {

  enum Format {
    TABLE,
    JSONL
  }

  @Spec CommandSpec command;
  @Mixin Estimating input;
  @Mixin SchemaOption schema;

  @Parameters(arity = "0..1", paramLabel = "SQL", description = "One statement.")
  @Nullable String sql;

  @Option(
      names = "--format",
      paramLabel = "table|jsonl",
      defaultValue = "table",
      description = "A table, or one JSON object a line. Default: table.")
  Format format;

  @Option(names = "--tree", description = "Show each plan, with the estimates at every node.")
  boolean tree;

  @Option(
      names = "--max-millis",
      paramLabel = "N",
      description = "Exit with 1 if a statement's estimated time is at or above this.")
  double maxMillis = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "Exit with 1 if a statement's estimated rows are at or above this.")
  double maxRows = Double.POSITIVE_INFINITY;

  @Override
  public Integer call() {
    int sources =
        (input.hasPlans() ? 1 : 0) + (input.workloads.isEmpty() ? 0 : 1) + (sql == null ? 0 : 1);
    Calls.require(command, sources == 1, "give one of a statement, --workload and --plans");
    Calls.require(command, maxMillis >= 0 && maxRows >= 0, "a limit can't be negative");
    Calls.require(
        command, !tree || format == Format.TABLE, "--tree can't be used with --format jsonl");
    Calls.exclude(command, "--schema", "--url", "--plans");
    Answers answers = new Answers(layout(), err(), maxMillis, maxRows);
    if (input.hasPlans()) {
      estimatePlans(answers);
    } else if (schema.isGiven()) {
      estimateOnCopy(answers);
    } else {
      estimateOnServer(answers);
    }
    return answers.finish() ? 1 : 0;
  }

  private Answers.Layout layout() {
    AnswerPrinter printer = new AnswerPrinter(command.commandLine());
    if (format == Format.JSONL) {
      return (page, first) -> printer.printJson(page);
    }
    return tree ? (page, first) -> printer.printTrees(page) : printer::printTable;
  }

  private void estimatePlans(Answers answers) {
    try (Scorer scorer = input.scorer()) {
      PlanInput.forEach(
          Main.inputFiles(command, input.plans),
          plan ->
              answers.add(
                  new Answer.Estimated(plan.name(), EstimateFigures.of(scorer.score(plan.plan())))),
          err()::println);
    }
  }

  private void estimateOnCopy(Answers answers) {
    try (PlanningCopy copy = schema.start(input.model)) {
      estimateStatements(answers, text -> estimate(text, copy));
    }
  }

  private void estimateOnServer(Answers answers) {
    Server server = input.server();
    PlaceholderFiller filler = new PlaceholderFiller(server);
    try (filler;
        Connection connection = input.connectThroughDriver(server)) {
      if (input.model != null) {
        Catalog trained = ModelFile.read(input.model).snapshot().catalog();
        SmallerDatabase.warn(connection.unwrap(PgConnection.class), trained, err()::println);
      }
      DriverEstimates driver = new DriverEstimates(connection);
      estimateStatements(answers, text -> estimate(filler.filled(text), driver, server));
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
    filler.tellOfFilling(err()::println);
  }

  private void estimateStatements(Answers answers, Function<String, Answer> estimator) {
    Consumer<String> estimate =
        text ->
            answers.add(
                switch (Purpose.of(text)) {
                  case WORK -> estimator.apply(text);
                  case UTILITY -> new Answer.Skipped(text);
                  case UNKNOWN ->
                      new Answer.Failed(text, "no statement starts with its first word");
                });
    if (sql != null) {
      estimate.accept(sql);
    }
    Main.inputFiles(command, input.workloads)
        .forEach(file -> WorkloadFile.read(file, estimate, err()::println));
  }

  private static Answer estimate(String text, PlanningCopy copy) {
    try {
      return new Answer.Estimated(text, EstimateFigures.of(copy.estimate(copy.fill(text))));
    } catch (SQLException e) {
      return new Answer.Failed(text, copy.reason(e));
    }
  }

  private static Answer estimate(
      Placeholders.Filled statement, DriverEstimates driver, Server server) {
    try {
      return new Answer.Estimated(statement.shown(), driver.of(statement.sql()));
    } catch (SQLException e) {
      if (driver.isLost()) {
        throw new UserError(server.loss(e), e);
      }
      return new Answer.Failed(statement.shown(), SqlErrors.reason(e));
    }
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
