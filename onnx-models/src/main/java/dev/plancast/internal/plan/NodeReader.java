package dev.plancast.internal.plan;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Gathers the fields of one plan node, in whatever order they come. For one thread. */
final class NodeReader {

  /** The planner's own ceiling on rows. Sums and products of a few such figures stay finite. */
  private static final double LARGEST_FIGURE = 1e100;

  /** Where Citus lists the plans of its tasks, and those of the results that it computes first. */
  private static final String TASK_PLANS = "Remote Plan";

  private static final Set<String> REMOTE_PLAN_LISTS = Set.of(TASK_PLANS, "PlannedStmt");

  /**
   * The plan's conditions by their text. A bitmap scan and the scans of partitions repeat theirs.
   */
  private final Map<String, Predicate> parsed;

  private final List<PlanNode> children = new ArrayList<>();
  private final Set<Expression> keys = new LinkedHashSet<>();
  private final StringJoiner output = new StringJoiner(", ");
  private String call = "";
  private boolean backward;
  private String type = "";
  private String strategy = "";
  private String command = "";
  private String relationship = "";
  private String joinType = "";
  private String subplan = "";
  private String schema = "";
  private String relation = "";
  private String alias = "";
  private String index = "";
  private String cte = "";
  private boolean parallelAware;
  private boolean partial;
  private int workers;
  private int tasks;
  private int groupingSets;

  /** How many objects and arrays of a distributed query are open, and the latest list of plans. */
  private int distributedDepth;

  private String planList = "";
  private String accessText = "";

  private String joinFilter = "";
  private String filter = "";
  private String oneTimeFilter = "";
  private String runCondition = "";
  private double startupCost;
  private double totalCost;
  private double rows = Double.NaN;
  private double width;
  private double actualRows = Double.NaN;
  private double loops = 1;
  private double millis = Double.NaN;

  private NodeReader(Map<String, Predicate> parsed) {
    this.parsed = parsed;
  }

  /** Reads the node that starts at the current token, on a stack of its own, not the caller's. */
  static PlanNode readTree(JsonParser in) throws IOException {
    Deque<NodeReader> ancestors = new ArrayDeque<>();
    NodeReader node = new NodeReader(new HashMap<>());
    int nodes = 1;
    while (true) {
      JsonToken token = in.nextToken();
      if (node.distributedDepth > 0 && !node.startsRemotePlan(in)) {
        continue;
      }
      if (token == JsonToken.FIELD_NAME) {
        String field = in.currentName();
        if (in.nextToken() == JsonToken.START_OBJECT && field.equals("Distributed Query")) {
          node.distributedDepth = 1;
        } else if (!in.hasToken(JsonToken.START_ARRAY) || !field.equals("Plans")) {
          node.read(field, in);
          in.skipChildren();
        }
      } else if (token == JsonToken.START_OBJECT) {
        ancestors.push(node);
        node = node.newChild();
        checkLimits(++nodes, ancestors.size() + 1);
      } else if (token == JsonToken.END_OBJECT) {
        PlanNode finished = node.build();
        if (ancestors.isEmpty()) {
          return finished;
        }
        node = ancestors.pop();
        node.children.add(finished);
      }
    }
  }

  /** Reads the current number as one that is finite and not negative. */
  static double figure(JsonParser in) throws IOException {
    double value = in.getValueAsDouble(Double.NaN);
    if (!in.currentToken().isNumeric()
        && (Double.isNaN(value) || in.hasToken(JsonToken.VALUE_NULL))) {
      throw new PlanException("\"" + in.currentName() + "\" isn't a number");
    }
    return value > 0 ? Math.min(value, LARGEST_FIGURE) : 0;
  }

  private static void checkLimits(int nodes, int depth) {
    if (nodes > PlanParser.MAX_NODES) {
      throw new PlanException("the plan has more than " + PlanParser.MAX_NODES + " nodes");
    }
    if (depth > PlanParser.MAX_DEPTH) {
      throw new PlanException("the plan has more than " + PlanParser.MAX_DEPTH + " levels");
    }
  }

  /** Reads a token of what Citus adds to a scan, and tells whether a plan starts there. */
  private boolean startsRemotePlan(JsonParser in) throws IOException {
    JsonToken token = in.currentToken();
    String field = String.valueOf(in.currentName());
    if (token == JsonToken.START_OBJECT && field.equals("Plan")) {
      return true;
    } else if (token == JsonToken.START_ARRAY && REMOTE_PLAN_LISTS.contains(field)) {
      planList = field;
    } else if (token.isNumeric() && field.equals("Task Count")) {
      tasks = (int) figure(in);
    }
    distributedDepth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    return false;
  }

  private NodeReader newChild() {
    NodeReader child = new NodeReader(parsed);
    if (distributedDepth > 0 && planList.equals(TASK_PLANS)) {
      type = "Distributed Scan";
    } else if (distributedDepth > 0) {
      child.relationship = "InitPlan";
      child.subplan = "InitPlan distributed";
    }
    return child;
  }

  private void read(String field, JsonParser in) throws IOException {
    switch (field) {
      case "Node Type" -> type = text(in);
      case "Operation" -> command = text(in);
      case "Strategy" -> strategy = text(in);
      case "Parent Relationship" -> relationship = text(in);
      case "Join Type" -> joinType = text(in);
      case "Subplan Name" -> subplan = text(in);
      case "Schema" -> schema = text(in);
      case "Relation Name" -> relation = text(in);
      case "Alias" -> alias = text(in);
      case "Index Name" -> index = text(in);
      case "Scan Direction" -> backward = text(in).equals("Backward");
      case "Function Call" -> call = text(in);
      case "Output" -> readTexts(in, output::add);
      case "CTE Name" -> cte = text(in);
      case "Parallel Aware" -> parallelAware = in.getValueAsBoolean();
      case "Partial Mode" -> partial = text(in).equals("Partial");
      case "Workers Planned" -> workers = (int) figure(in);
      case "Index Cond", "Recheck Cond", "TID Cond", "Hash Cond", "Merge Cond" ->
          accessText = text(in);
      case "Join Filter" -> joinFilter = text(in);
      case "Run Condition" -> runCondition = text(in);
      case "Filter" -> filter = text(in);
      case "One-Time Filter" -> oneTimeFilter = text(in);
      case "Sort Key", "Cache Key" -> readTexts(in, this::addKeys);
      case "Group Key" -> {
        // A plan that was text has one of these for each grouping set.
        groupingSets++;
        readTexts(in, this::addKeys);
      }
      case "Grouping Sets" -> groupingSets = readTexts(in, this::addKeys);
      case "Startup Cost" -> startupCost = figure(in);
      case "Total Cost" -> totalCost = figure(in);
      case "Plan Rows" -> rows = figure(in);
      case "Plan Width" -> width = figure(in);
      case "Actual Rows" -> actualRows = figure(in);
      case "Actual Loops" -> loops = figure(in);
      case "Actual Total Time" -> millis = figure(in);
      default -> {}
    }
  }

  private void addKeys(String printed) {
    keys.addAll(PredicateParser.parseKeys(printed));
  }

  /** Takes every string of the current value, at any depth, and counts the grouping sets in it. */
  private static int readTexts(JsonParser in, Consumer<String> each) throws IOException {
    int open = 0;
    int sets = 0;
    for (JsonToken token = in.currentToken(); ; token = in.nextToken()) {
      if (token == JsonToken.VALUE_STRING) {
        each.accept(in.getText());
      }
      // A set is a list within [{"Group Keys": [...]}].
      sets += token == JsonToken.START_ARRAY && open == 3 ? 1 : 0;
      open += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (open == 0) {
        return sets;
      }
    }
  }

  private static String text(JsonParser in) throws IOException {
    return in.getValueAsString("");
  }

  private Predicate parse(String condition) {
    return condition.isEmpty()
        ? Predicate.And.TRUE
        : parsed.computeIfAbsent(condition, PredicateParser::parse);
  }

  private static String both(String first, String second) {
    return first.isEmpty() ? second : second.isEmpty() ? first : first + " AND " + second;
  }

  private static Predicate both(Predicate first, Predicate second) {
    if (first.conjuncts().isEmpty()) {
      return second;
    }
    List<Predicate> terms = new ArrayList<>(first.conjuncts());
    terms.addAll(second.conjuncts());
    return terms.size() == 1 ? first : new Predicate.And(List.copyOf(terms));
  }

  private PlanNode build() {
    if (type.isEmpty()) {
      throw new PlanException("a node of the plan has no \"Node Type\"");
    }
    if (Double.isNaN(rows)) {
      throw new PlanException("the plan has no estimates: run EXPLAIN without COSTS OFF");
    }
    Join join = NodeNames.join(joinType);
    // No rule has this name, so a join of a later release is known to be unknown.
    String name = join == null ? type + " (" + joinType + ")" : type;
    Operation operation = NodeNames.operation(name, strategy);
    return new PlanNode(
        operation,
        operation == Operation.MODIFY_TABLE && !command.isEmpty() ? command : name,
        NodeNames.role(relationship),
        subplan,
        new PlanNode.Target(schema, relation, alias, index, cte, backward),
        join == null ? Join.INNER : join,
        new PlanNode.Parallelism(parallelAware, partial, workers, tasks),
        new PlanNode.Conditions(
            parse(accessText), parse(joinFilter), both(parse(oneTimeFilter), parse(filter))),
        List.copyOf(keys),
        new PlanNode.Computed(
            output.toString(),
            call,
            accessText,
            oneTimeFilter,
            both(joinFilter, filter),
            runCondition,
            Math.max(1, groupingSets)),
        new PlanNode.Planned(startupCost, totalCost, rows, width),
        Double.isNaN(actualRows)
            ? Optional.empty()
            : Optional.of(new PlanNode.Actual(actualRows, loops, millis)),
        List.copyOf(children));
  }
}
