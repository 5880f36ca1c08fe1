package dev.plancast.training.check;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.check.ValueChoice.Extreme;
import dev.plancast.training.copy.PlanningCopy;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Estimates statements with production's values in place of their own. For one thread. */
public final class ProductionEstimates {
  /** Values are named as the costly ones only if they add more than the model's noise. */
  private static final double CLEARLY_COSTLIER = 1.5;

  /**
   * A statement's estimates.
   *
   * @param costliestSql may hold private values, so it must not be printed
   * @param costliestKind words those values, or is empty if the typical ones cost about as much
   * @param mostRows the most that it returned for any values that were tried
   * @param varied false if the server couldn't say what its values are compared with
   */
  public record Estimates(
      Prediction typical,
      Prediction costliest,
      String costliestSql,
      String costliestKind,
      double mostRows,
      boolean varied) {}

  private final PlanningCopy copy;
  private final ProductionValues values;
  private final Map<String, Optional<Plan>> genericPlans = new HashMap<>();

  /** By the text with typical values, which the many runs of one statement share. */
  private final Map<List<?>, Estimates> known = new HashMap<>();

  public ProductionEstimates(PlanningCopy copy) {
    this.copy = copy;
    this.values = new ProductionValues(copy.snapshot(), copy.statistics());
  }

  /** Starts from typical values, and keeps each extreme that makes the statement costlier. */
  public Estimates of(WorkloadStatement statement) throws SQLException {
    ValueSlots slots = new ValueSlots(statement.sql());
    Optional<Plan> generic = generic(slots);
    List<ValueChoice> choices =
        generic.map(plan -> values.choices(slots, plan, statement.recordedAt())).orElse(List.of());
    Map<Integer, String> chosen = new HashMap<>();
    choices.forEach(choice -> chosen.putAll(choice.typical()));
    List<?> key = List.of(slots.with(chosen), choices);
    Estimates estimates = known.get(key);
    if (estimates == null) {
      estimates = search(slots, choices, chosen, generic.isPresent() || slots.count() == 0);
      known.put(key, estimates);
    }
    return estimates;
  }

  /** Tells whether one statement reads a table that is joined to one of another's. */
  boolean areJoined(Estimates one, Estimates other) {
    return values.areJoined(tables(one.typical()), tables(other.typical()));
  }

  /** Returns the rows of the largest table that a statement reads. */
  double tableRows(Estimates estimates) {
    return tables(estimates.typical()).stream()
        .flatMap(name -> copy.snapshot().catalog().find(name).stream())
        .mapToDouble(table -> table.rows())
        .max()
        .orElse(0);
  }

  Set<TableName> tables(Prediction prediction) {
    return values.tables(prediction.nodes().stream().map(Prediction.Node::node).toList());
  }

  private Estimates search(
      ValueSlots slots,
      List<ValueChoice> choices,
      Map<Integer, String> typicalValues,
      boolean varied)
      throws SQLException {
    Map<Integer, String> chosen = typicalValues;
    String sql = copy.fill(slots.with(chosen));
    Prediction typical = copy.estimate(sql);
    Prediction costliest = typical;
    double mostRows = typical.rows();
    List<String> kinds = new ArrayList<>();
    for (ValueChoice choice : choices) {
      Map<Integer, String> before = chosen;
      double millisBefore = costliest.millis();
      String kind = "";
      for (Extreme extreme : choice.extremes()) {
        Map<Integer, String> tried = new HashMap<>(before);
        tried.putAll(extreme.values());
        String triedSql = copy.fill(slots.with(tried));
        Prediction prediction = copy.estimate(triedSql);
        mostRows = Math.max(mostRows, prediction.rows());
        if (prediction.millis() > costliest.millis()) {
          costliest = prediction;
          chosen = tried;
          sql = triedSql;
          kind = extreme.kind();
        }
      }
      if (costliest.millis() > CLEARLY_COSTLIER * millisBefore) {
        kinds.add(kind);
      }
    }
    return new Estimates(typical, costliest, sql, String.join(" and ", kinds), mostRows, varied);
  }

  private Optional<Plan> generic(ValueSlots slots) {
    if (slots.count() == 0) {
      return Optional.empty();
    }
    return genericPlans.computeIfAbsent(
        slots.prepared(true).definition(),
        key -> generic(slots.prepared(true)).or(() -> generic(slots.prepared(false))));
  }

  private Optional<Plan> generic(ValueSlots.Prepared prepared) {
    try {
      return Optional.of(copy.genericPlan(prepared.definition(), prepared.parameters()));
    } catch (SQLException toldThroughVaried) {
      return Optional.empty();
    }
  }
}
