package dev.plancast.training.cli;

import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.UserError;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.Server;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Trial;
import dev.plancast.training.placeholder.PlaceholderFiller;
import dev.plancast.training.report.HtmlReport;
import dev.plancast.training.report.Rollout;
import dev.plancast.training.report.Summary;
import dev.plancast.training.sql.MessageSql;
import dev.plancast.training.sql.Purpose;
import dev.plancast.training.workload.Excerpt;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description =
        "Runs queries, and compares plancast's and PostgreSQL's estimates with the truth.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast evaluate --model shop.plancast --url $URL --workload new.sql",
      "  plancast evaluate --model new.plancast --against old.plancast --workload q.sql",
      "  plancast evaluate --plans plans.jsonl.gz --report report.html"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EvaluateCommand implements Callable<Integer> {

  @Spec CommandSpec command;
  @Mixin Estimating input;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      defaultValue = "30",
      description = "Stop a query after this long. Default: ${DEFAULT-VALUE}.")
  double timeout;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description =
          "Also write a page with charts and the worst queries. It holds their numbers and times, so only you can read it.")
  @Nullable Path report;

  @Option(
      names = "--against",
      paramLabel = "MODEL",
      description =
          "The model in use, or builtin. Exit with 1 if --model is worse, or the queries are too few to tell.")
  @Nullable Path against;

  @Override
  public Integer call() {
    Calls.require(
        command, input.hasPlans() || !input.workloads.isEmpty(), "give --workload or --plans");
    Calls.exclude(command, "--plans", "--timeout");

    Calls.require(
        command, timeout > 0 && timeout <= 86_400, "--timeout must be above 0 and at most 86400");
    if (report != null) {
      OutputFile.requireWritable(report);
    }
    if (against == null) {
      show(new Evaluation(trials()));
      return 0;
    }
    Path inUse = against.toString().equals("builtin") ? null : against;
    // It is opened first, so that a bad file doesn't waste the runs.
    try (Scorer scorer = Estimating.scorer(inUse)) {
      List<Trial> trials = trials();
      Rollout rollout =
          new Rollout(
              new Evaluation(trials),
              new Evaluation(
                  input.hasPlans()
                      ? trials.stream()
                          .map(trial -> trial.with(EstimateFigures.of(scorer.score(trial.plan()))))
                          .toList()
                      : estimatedBy(inUse, trials)));
      show(rollout.candidate());
      PrintWriter out = command.commandLine().getOut();
      out.println();
      rollout.lines().forEach(out::println);
      return rollout.objections().isEmpty() ? 0 : 1;
    }
  }

  private List<Trial> trials() {
    return input.hasPlans() ? ofPlans() : ofStatements();
  }

  private void show(Evaluation evaluation) {
    Summary.lines(evaluation).forEach(command.commandLine().getOut()::println);
    if (report != null) {
      write(evaluation, report);
    }
  }

  /** Puts another model's estimates beside the same runs. */
  private List<Trial> estimatedBy(@Nullable Path model, List<Trial> trials) {
    Server server = input.server();
    try (Connection connection =
        Estimating.connectThroughDriver(server, model == null ? "" : model.toString())) {
      DriverEstimates driver = new DriverEstimates(connection);
      List<Trial> others = new ArrayList<>();
      for (Trial trial : trials) {
        others.add(trial.with(driver.of(trial.name())));
      }
      return others;
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }

  private List<Trial> ofPlans() {
    try (Scorer scorer = input.scorer()) {
      return ExecutedPlans.of(Main.inputFiles(command, input.plans), err()::println).stream()
          .map(
              plan ->
                  new Trial(
                      plan.name(),
                      EstimateFigures.of(scorer.score(plan.plan())),
                      plan.plan(),
                      OptionalDouble.empty()))
          .toList();
    }
  }

  @SuppressWarnings("try") // The interrupt action is needed only for its scope.
  private List<Trial> ofStatements() {
    Server server = input.server();
    List<String> statements = queries(server);
    try (Connection connection = input.connectThroughDriver(server);
        ReadOnlySession session = new ReadOnlySession(server);
        OnInterrupt cancel = new OnInterrupt(session::cancel)) {
      TrialRunner runner =
          new TrialRunner(
              new DriverEstimates(connection), session, (long) Math.ceil(timeout * 1_000));
      List<Trial> trials;
      try (Progress progress = new Progress(err(), "Running", runner::done, () -> "")) {
        trials = runner.run(statements, progress::say);
      }
      if (trials.stream().noneMatch(Trial::finished)) {
        throw new UserError("no query ran to its end: check the workload, or raise --timeout");
      }
      return trials.stream()
          .map(
              it ->
                  new Trial(
                      MessageSql.ofExecuted(it.name()),
                      it.forecast(),
                      it.plan(),
                      it.timeoutMillis()))
          .toList();
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }

  private List<String> queries(Server server) {
    try (PlaceholderFiller filler = new PlaceholderFiller(server)) {
      List<String> queries =
          Excerpt.of(Main.inputFiles(command, input.workloads), err()::println).stream()
              .filter(sql -> Purpose.of(sql) != Purpose.UTILITY)
              .map(filler::fill)
              .toList();
      filler.tellOfFilling(err()::println);
      return queries;
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }

  private void write(Evaluation evaluation, Path file) {
    Path first = (input.hasPlans() ? input.plans : input.workloads).get(0);
    String subject = modelName(evaluation) + " on " + first.getFileName();
    try {
      OutputFile.writeOwnerOnly(file, HtmlReport.render(evaluation, subject));
    } catch (IOException e) {
      throw OutputFile.failure(file, e);
    }
    err().println("Wrote " + file + ".");
  }

  private String modelName(Evaluation evaluation) {
    if (input.model != null) {
      return input.model.getFileName().toString();
    }
    return evaluation.trials().stream().anyMatch(trial -> trial.forecast().source().equals("model"))
        ? "The URL's model"
        : "The built-in model";
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
