package dev.plancast.internal.plan;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads {@code EXPLAIN (FORMAT JSON)} in one pass, skipping what it doesn't know. Thread-safe. */
public final class PlanParser {

  /** The longest text of one plan. */
  public static final int MAX_CHARACTERS = 64 << 20;

  /** The most levels of one plan, which lets its readers recurse. */
  static final int MAX_DEPTH = 1_000;

  /** The most nodes of one plan. */
  static final int MAX_NODES = 100_000;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(4 * MAX_DEPTH)
                  .maxStringLength(MAX_CHARACTERS)
                  .build())
          // The server prints a cost that overflowed as a bare Infinity.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  private PlanParser() {}

  /**
   * Reads one statement's plan. Where rules rewrote it into several, returns the costliest.
   *
   * @throws PlanException if the text isn't JSON, holds no plan or is past a limit
   */
  public static Plan parse(String json) {
    List<Plan> plans = parseAll(json);
    return plans.size() == 1
        ? plans.get(0)
        : Collections.max(
            plans, Comparator.comparingDouble(plan -> plan.root().planned().totalCost()));
  }

  /**
   * Reads every plan in the text, in order: one at least.
   *
   * @throws PlanException if the text isn't JSON, holds no plan or is past a limit
   */
  public static List<Plan> parseAll(String json) {
    if (json.length() > MAX_CHARACTERS) {
      throw new PlanException("the plan is longer than " + MAX_CHARACTERS + " characters");
    }
    List<Plan> plans = new ArrayList<>();
    try (JsonParser in = JSON.createParser(json)) {
      for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          statement(in).ifPresent(plans::add);
        }
      }
    } catch (IOException e) {
      String cause = e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : "" + e;
      throw new PlanException("the plan isn't valid JSON: " + cause, e);
    }
    if (plans.isEmpty()) {
      throw new PlanException("the JSON has no \"Plan\"");
    }
    return plans;
  }

  private static Optional<Plan> statement(JsonParser in) throws IOException {
    PlanNode root = null;
    Plan.Jit jit = Plan.Jit.NONE;
    OptionalDouble millis = OptionalDouble.empty();
    for (String field = in.nextFieldName(); field != null; field = in.nextFieldName()) {
      JsonToken value = in.nextToken();
      if (field.equals("Plan") && value == JsonToken.START_OBJECT) {
        root = NodeReader.readTree(in);
      } else if (field.equals("JIT") && value == JsonToken.START_OBJECT) {
        jit = jit(in);
      } else if (field.equals("Execution Time")) {
        millis = OptionalDouble.of(NodeReader.figure(in));
      } else {
        in.skipChildren();
      }
    }
    return root == null
        ? Optional.empty()
        : Optional.of(new Plan(root, jit, OptionalDouble.empty(), millis));
  }

  private static Plan.Jit jit(JsonParser in) throws IOException {
    Plan.Jit jit = Plan.Jit.PLAIN;
    for (int open = 1; open > 0; ) {
      JsonToken token = in.nextToken();
      if (token.isStructStart()) {
        open++;
      } else if (token.isStructEnd()) {
        open--;
      } else if (token == JsonToken.VALUE_TRUE && "Optimization".equals(in.currentName())) {
        jit = Plan.Jit.OPTIMIZED;
      }
    }
    return jit;
  }
}
