package dev.plancast.training.cli;

import dev.plancast.EstimatingConnection;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.UserError;
import dev.plancast.training.evaluate.Forecast;
import dev.plancast.training.label.Server;
import dev.plancast.training.report.Figures;
import java.io.IOException;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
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
  public Integer call() throws IOException {
    int sources =
        (input.hasPlans() ? 1 : 0) + (input.workloads.isEmpty() ? 0 : 1) + (sql == null ? 0 : 1);
    Calls.require(command, sources == 1, "give one of a statement, --workload and --plans");
    Calls.require(command, maxMillis >= 0 && maxRows >= 0, "a limit can't be negative");
    Calls.require(
        command, !tree || format == Format.TABLE, "--tree can't be used with --format jsonl");
    List<Answer> answers = input.hasPlans() ? ofPlans() : ofStatements();
    AnswerPrinter printer = new AnswerPrinter(command.commandLine());
    if (format == Format.JSONL) {
      printer.printJson(answers);
    } else if (tree) {
      printer.printTrees(answers);
    } else {
      printer.printTable(answers);
    }
    return complain(answers) ? 1 : 0;
  }

  private List<Answer> ofPlans() {
    try (Scorer scorer = input.scorer()) {
      return PlanInput.all(input.plans).stream()
          .<Answer>map(
              plan -> new Answer.Estimated(plan.name(), Forecast.of(scorer.score(plan.plan()))))
          .toList();
    }
  }

  private List<Answer> ofStatements() {
    Server server = input.server();
    List<String> statements = sql == null ? input.statements(server) : List.of(sql);
    List<Answer> answers = new ArrayList<>();
    try (Connection connection = input.connectThroughDriver(server)) {
      EstimatingConnection driver = connection.unwrap(EstimatingConnection.class);
      for (String statement : statements) {
        try {
          answers.add(new Answer.Estimated(statement, Forecast.of(driver.estimate(statement))));
        } catch (SQLException e) {
          if (connection.isClosed()) {
            throw e;
          }
          answers.add(new Answer.Failed(statement, Server.reason(e)));
        }
      }
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
    return answers;
  }

  /** Reports each statement that failed or met a limit, and tells whether there was one. */
  private boolean complain(List<Answer> answers) {
    PrintWriter err = command.commandLine().getErr();
    boolean any = false;
    for (int i = 0; i < answers.size(); i++) {
      String fault = fault(answers.get(i));
      if (!fault.isEmpty()) {
        err.println(
            "plancast: #"
                + (i + 1)
                + " "
                + fault
                + ": "
                + Figures.oneLine(answers.get(i).name(), 80));
        any = true;
      }
    }
    return any;
  }

  private String fault(Answer answer) {
    if (answer instanceof Answer.Failed failed) {
      return "can't be estimated (" + failed.reason() + ")";
    }
    Forecast forecast = ((Answer.Estimated) answer).forecast();
    if (forecast.millis() >= maxMillis) {
      return "would take "
          + Figures.measure(forecast.millis())
          + " ms, and the limit is "
          + Figures.measure(maxMillis);
    }
    return forecast.rows() >= maxRows
        ? "would give "
            + Figures.rows(forecast.rows())
            + ", and the limit is "
            + Figures.count(maxRows)
        : "";
  }
}
