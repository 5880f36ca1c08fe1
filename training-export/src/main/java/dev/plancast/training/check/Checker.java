package dev.plancast.training.check;

import static dev.plancast.training.report.Display.count;
import static dev.plancast.training.report.Display.measure;

import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.advice.Advisor;
import dev.plancast.training.advice.Advisor.Request;
import dev.plancast.training.check.CheckBaseline.Cost;
import dev.plancast.training.check.CheckFinding.Rule;
import dev.plancast.training.check.ProductionEstimates.Estimates;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.schema.SchemaDdl;
import dev.plancast.training.sql.Purpose;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Judges statements by what they would cost in production. For one thread. */
public final class Checker {
  /** A refreshed model moves estimates by less than this factor. */
  private static final double REGRESSION_FACTOR = 2;

  /** Nobody notices a statement that got slower by less. */
  private static final double REGRESSION_MILLIS = 5;

  /** A loop at production's size. */
  private record Repetition(CheckInput.Loop loop, double typicalRuns, double mostRuns) {}

  private final PlanningCopy copy;
  private final ProductionEstimates estimates;
  private final Map<String, List<String>> advice = new HashMap<>();

  public Checker(PlanningCopy copy) {
    this.copy = copy;
    this.estimates = new ProductionEstimates(copy);
  }

  /** Answers for each statement, in their order. */
  public List<CheckedStatement> check(
      CheckInput input, CheckLimits limits, Consumer<String> notices) {
    Map<String, Repetition> loops = new HashMap<>();
    for (CheckInput.Loop loop : input.loops()) {
      if (!isSkipped(loop.repeated(), limits)) {
        repetition(loop)
            .ifPresent(
                found ->
                    loops.merge(
                        StatementName.of(loop.repeated().sql()),
                        found,
                        (one, other) -> other.mostRuns() > one.mostRuns() ? other : one));
      }
    }
    Set<String> unvaried = new LinkedHashSet<>();
    List<CheckedStatement> checked = new ArrayList<>();
    for (WorkloadStatement statement : input.statements()) {
      String name = StatementName.of(statement.sql());
      if (isSkipped(statement, limits)) {
        checked.add(unplanned(statement, name, List.of()));
        continue;
      }
      try {
        Estimates own = estimates.of(statement);
        unvaried.addAll(own.varied() ? List.of() : List.of(name));
        checked.add(judge(statement, name, own, loops.get(name), limits));
      } catch (SQLException e) {
        // The server quotes a value that it can't read, which may be production's.
        String reason =
            String.valueOf(e.getSQLState()).startsWith("22")
                ? copy.reason(e).replaceAll("\".*\"", "?")
                : copy.reason(e);
        CheckFinding finding =
            new CheckFinding(
                Rule.NOT_PLANNED, statement.caller(), "It can't be planned: " + reason + ".", "");
        checked.add(unplanned(statement, name, List.of(finding)));
      }
    }
    unvaried.forEach(name -> notices.accept("Checked with its own values alone: " + name));
    return checked;
  }

  /**
   * A statement that runs no query is skipped, and so is one that EXPLAIN can't show, such as a
   * CALL.
   */
  private static boolean isSkipped(WorkloadStatement statement, CheckLimits limits) {
    String sql = statement.sql();
    boolean planned =
        SqlTokens.of(sql)
            .is(0, "(", "select", "with", "values", "table", "insert", "update", "delete", "merge");
    return (!planned && Purpose.of(sql) != Purpose.UNKNOWN)
        || SchemaDdl.BOOKKEEPING.matcher(sql).find()
        || limits.ignored().stream()
            .anyMatch(it -> it.matcher(sql).find() || it.matcher(statement.caller()).find());
  }

  /**
   * A loop follows the rows if it ran a whole number of times for each. One that ran less often is
   * taken for an ORM's loading of parents, each once, if the tables are joined.
   */
  private Optional<Repetition> repetition(CheckInput.Loop loop) {
    try {
      Estimates outer = estimates.of(loop.outer());
      Estimates repeated = estimates.of(loop.repeated());
      double perRow = (double) loop.runs() / loop.rows();
      boolean loadsParents =
          perRow < 1
              && SqlTokens.of(loop.repeated().sql()).is(0, "select")
              && estimates.areJoined(outer, repeated);
      double ceiling = loadsParents ? estimates.tableRows(repeated) : Double.POSITIVE_INFINITY;
      return loadsParents || loop.runs() % loop.rows() == 0
          ? Optional.of(
              new Repetition(
                  loop,
                  Math.min(ceiling, Math.max(1, perRow) * outer.typical().rows()),
                  Math.min(ceiling, Math.max(1, perRow) * outer.mostRows())))
          : Optional.empty();
    } catch (SQLException reportedForTheStatement) {
      return Optional.empty();
    }
  }

  private CheckedStatement judge(
      WorkloadStatement statement,
      String name,
      Estimates own,
      @Nullable Repetition loop,
      CheckLimits limits) {
    Cost cost =
        new Cost(
            own.typical().millis(),
            own.costliest().millis(),
            loop == null ? 1 : Math.max(1, Math.rint(loop.mostRuns())));
    Cost before = limits.baseline().cost(name).orElse(null);
    List<CheckFinding> findings = new ArrayList<>();
    if (before != null && isWorse(cost.millisWorst(), before.millisWorst())) {
      findings.add(
          slow(
              Rule.REGRESSION, statement, own, "up from " + measure(before.millisWorst()) + " ms"));
    } else if (before != null && isWorse(cost.millis(), before.millis())) {
      findings.add(
          new CheckFinding(
              Rule.REGRESSION,
              statement.caller(),
              "It takes %s ms for typical values, up from %s ms."
                  .formatted(measure(cost.millis()), measure(before.millis())),
              cause(own.typical())));
    } else if (cost.millisWorst() >= limits.maxMillis()
        && (before == null || before.millisWorst() < limits.maxMillis())) {
      findings.add(
          slow(
              Rule.TOO_SLOW,
              statement,
              own,
              "and the limit is " + measure(limits.maxMillis()) + " ms"));
    }
    if (loop != null
        && cost.runs() >= REGRESSION_FACTOR * (before == null ? 1 : before.runs())
        && (cost.runs() >= limits.maxRuns() || cost.runs() * cost.millis() >= limits.maxMillis())) {
      findings.add(nPlusOne(loop, cost));
    }
    return new CheckedStatement(
        statement,
        name,
        Optional.of(cost),
        Optional.ofNullable(before),
        own.costliestKind(),
        findings);
  }

  private static boolean isWorse(double millis, double before) {
    return millis >= REGRESSION_FACTOR * before && millis - before >= REGRESSION_MILLIS;
  }

  private CheckFinding slow(
      Rule rule, WorkloadStatement statement, Estimates own, String comparison) {
    String time = "It takes " + measure(own.costliest().millis()) + " ms";
    return new CheckFinding(
        rule,
        statement.caller(),
        own.costliestKind().isEmpty()
            ? time + ", " + comparison + "."
            : "%s for %s, %s. Typical values take %s ms."
                .formatted(time, own.costliestKind(), comparison, measure(own.typical().millis())),
        cause(own.costliest()),
        advice(new Request(statement.sql(), own.costliestSql())));
  }

  private List<String> advice(Request request) {
    return advice.computeIfAbsent(
        request.sql(),
        sql -> {
          try (Advisor advisor = new Advisor(copy)) {
            return advisor.advise(request).lines();
          } catch (SQLException e) {
            // The server's message may quote one of production's values.
            return List.of("No index could be tried (SQL state " + e.getSQLState() + ").");
          }
        });
  }

  private static CheckFinding nPlusOne(Repetition repetition, Cost cost) {
    CheckInput.Loop loop = repetition.loop();
    String typical = count(repetition.typicalRuns());
    return new CheckFinding(
        Rule.N_PLUS_ONE,
        loop.repeated().caller(),
        "It ran %d times in the test, and in production will run %s times, for %s ms and as many round trips."
            .formatted(
                loop.runs(),
                typical.equals(count(cost.runs()))
                    ? typical
                    : typical + " to " + count(cost.runs()),
                measure(cost.runs() * cost.millis())),
        "a loop over the rows of " + StatementName.of(loop.outer().sql()));
  }

  private String cause(Prediction prediction) {
    Prediction.Node costliest =
        prediction.nodes().stream()
            .max(Comparator.comparingDouble(Prediction.Node::millis))
            .orElseThrow();
    String table = costliest.node().target().relation();
    String cause =
        prediction.cause().isEmpty()
            ? "the plan's " + costliest.node().type() + (table.isEmpty() ? "" : " on " + table)
            : prediction.cause();
    List<String> dropped =
        estimates.tables(prediction).stream()
            .flatMap(name -> copy.droppedIndexes(name).stream())
            .sorted()
            .toList();
    return dropped.isEmpty()
        ? cause
        : cause + "; the schema lacks production's index " + String.join(", ", dropped);
  }

  private static CheckedStatement unplanned(
      WorkloadStatement statement, String name, List<CheckFinding> findings) {
    return new CheckedStatement(statement, name, Optional.empty(), Optional.empty(), "", findings);
  }
}
