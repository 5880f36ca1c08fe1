package dev.plancast.training.cli;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.UserError;
import dev.plancast.training.advice.Advice;
import dev.plancast.training.advice.Advisor;
import dev.plancast.training.advice.Advisor.Request;
import dev.plancast.training.advice.ProposedIndex;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.report.Display;
import dev.plancast.training.sql.MessageSql;
import dev.plancast.training.sql.Purpose;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.workload.WorkloadFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "advise",
    description = "Proposes the indexes that would make statements fast, having tried each.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast advise --model shop.plancast --schema db/migration 'SELECT ...'",
      "  plancast advise --model shop.plancast --schema $URL --workload app.log"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class AdviseCommand implements Callable<Integer> {
  private static final int SHOWN_CHARACTERS = 100;

  @Spec CommandSpec command;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "The model of the production database.")
  Path model;

  @Mixin SchemaOption schema;

  @Parameters(arity = "0..1", paramLabel = "SQL", description = "One statement.")
  @Nullable String sql;

  @Option(
      names = "--workload",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Scripts, logs or recordings. A statement counts as often as it was called.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--max-megabytes",
      paramLabel = "N",
      description = "Choose the indexes that save the most time within this size.")
  double maxMegabytes = Double.POSITIVE_INFINITY;

  @Option(
      names = "--format",
      paramLabel = "table|jsonl",
      defaultValue = "table",
      description = "A script to paste, or one JSON object a statement. Default: table.")
  EstimateCommand.Format format;

  private final List<String> inputs = new ArrayList<>();
  private final Map<String, Double> calls = new LinkedHashMap<>();
  private final Map<String, Advice> advice = new LinkedHashMap<>();
  private final Map<String, String> errors = new LinkedHashMap<>();

  @Override
  public Integer call() {
    Calls.require(
        command, workloads.isEmpty() != (sql == null), "give one of a statement and --workload");
    Calls.require(command, maxMegabytes >= 0, "a limit can't be negative");
    if (sql != null) {
      add(sql, 1);
    }
    Main.inputFiles(command, workloads)
        .forEach(file -> WorkloadFile.readWithCalls(file, this::add, err()::println));
    List<ProposedIndex> chosen;
    try (PlanningCopy copy = schema.start(model);
        Advisor advisor = new Advisor(copy)) {
      chosen = advise(copy, advisor);
    } catch (SQLException e) {
      throw new UserError("the planning copy failed: " + SqlErrors.reason(e), e);
    }
    if (format == EstimateCommand.Format.JSONL) {
      inputs.forEach(input -> out().println(PlannerStatistics.json(fields(input))));
    } else {
      printScript(chosen);
    }
    errors.forEach(
        (input, reason) ->
            err().printf("plancast: can't be estimated (%s): %s%n", reason, shown(input)));
    return errors.isEmpty() ? 0 : 1;
  }

  private void add(String input, long count) {
    inputs.add(input);
    calls.merge(input, (double) count, Double::sum);
  }

  private List<ProposedIndex> advise(PlanningCopy copy, Advisor advisor) throws SQLException {

    Map<Request, Double> workload = new LinkedHashMap<>();
    calls.forEach(
        (input, count) -> {
          if (Purpose.of(input) != Purpose.UTILITY) {
            Request request = new Request(input, copy.fill(input));
            try {
              advisor.prepare(request);
              workload.put(request, count);
            } catch (SQLException e) {
              errors.put(input, copy.reason(e));
            }
          }
        });
    List<ProposedIndex> chosen = advisor.choose(workload, maxMegabytes);
    for (Request request : workload.keySet()) {
      advice.put(request.written(), advisor.advise(request, chosen));
    }
    return chosen;
  }

  private Map<String, Object> fields(String input) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("input", input));
    Advice given = advice.get(input);
    if (given == null) {
      fields.put("indexes", List.of());
      fields.put(
          errors.containsKey(input) ? "error" : "skipped",
          errors.getOrDefault(input, "it runs no query"));
      return fields;
    }
    fields.put("millis", given.millis());
    fields.put("indexes", given.all(ProposedIndex::statements));
    fields.put("millisAfter", given.millisAfter());
    fields.put("megabytes", given.megabytes());
    fields.put(
        "insertMicros", given.indexes().stream().mapToDouble(ProposedIndex::insertMicros).sum());
    fields.put("runBefore", given.all(ProposedIndex::runBefore));
    fields.put("runAfter", given.all(ProposedIndex::runAfter));
    fields.put("cause", given.cause());
    return fields;
  }

  private void printScript(List<ProposedIndex> chosen) {
    for (ProposedIndex index : chosen) {
      comment(
          "%s MB, and %s microseconds more for each insert into %s",
          Display.measure(index.megabytes()),
          Display.measure(index.insertMicros()),
          index.definition().table().name());
      printStatements(index);
      Advice.script(List.of(index)).forEach(statement -> out().println(statement + ";"));
      out().println();
    }
    advice.forEach(
        (input, given) -> {
          if (given.indexes().isEmpty() && (advice.size() == 1 || !given.cause().isEmpty())) {
            comment(
                "No index%s helps, at %s ms: %s",
                Double.isInfinite(maxMegabytes) ? "" : " within the limit",
                Display.measure(given.millis()),
                shown(input));
            printCause(given);
          }
        });
    if (advice.size() > 1) {
      double before = 0;
      double after = 0;
      for (Map.Entry<String, Advice> statement : advice.entrySet()) {
        double count = calls.getOrDefault(statement.getKey(), 0.0);
        before += count * statement.getValue().millis();
        after += count * statement.getValue().millisAfter();
      }
      comment(
          "In all, %s ms become %s ms, for %s MB.",
          Display.measure(before),
          Display.measure(after),
          Display.measure(chosen.stream().mapToDouble(ProposedIndex::megabytes).sum()));
    }
  }

  /** Shows one of each kind of statement that an index helps. */
  private void printStatements(ProposedIndex index) {
    Map<String, Advice> helped = new HashMap<>();
    advice.forEach(
        (input, given) -> {
          String kind = SqlTokens.of(input).shape();
          if (given.indexes().contains(index) && helped.putIfAbsent(kind, given) == null) {
            comment(
                "%s ms become %s ms: %s",
                Display.measure(given.millis()),
                Display.measure(given.millisAfter()),
                shown(input));
            // Mending the statement may be better than indexing its expression.
            if (advice.size() == 1 || index.definition().hasExpression()) {
              printCause(given);
            }
          }
        });
  }

  private void printCause(Advice given) {
    if (!given.cause().isEmpty()) {
      comment("The cause is %s.", given.cause());
    }
  }

  /** A name with a line break in it must not end the comment. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation isn't a dependency.
  private void comment(String text, Object... values) {
    out().println("-- " + Display.oneLine(text.formatted(values), Integer.MAX_VALUE));
  }

  private static String shown(String input) {
    return MessageSql.of(input, SHOWN_CHARACTERS);
  }

  private PrintWriter out() {
    return command.commandLine().getOut();
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
