package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.sample.TableSample;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One pass down a plan in the order of its execution, which makes a flow for each node. */
final class Descent {

  private final Catalog catalog;
  private final Function<TableName, Optional<TableSample>> samples;
  private final Counts counts;
  private final Map<String, Flow> initPlans = new HashMap<>();
  private OptionalDouble rootLimit;

  Descent(
      Plan plan,
      Catalog catalog,
      Function<TableName, Optional<TableSample>> samples,
      Counts counts) {
    this.catalog = catalog;
    this.samples = samples;
    this.counts = counts;
    this.rootLimit = plan.limit();
  }

  Flow visit(PlanNode node, Site site) {
    OptionalDouble limit = rootLimit;
    rootLimit = OptionalDouble.empty();
    Flow flow = new Flow(node, site.loops());
    for (PlanNode child : node.children()) {
      if (child.role() == Role.INIT_PLAN) {
        initPlans.put(child.subplan(), add(flow, child, SubPlans.initSite(child, site)));
      } else if (child.role() != Role.SUB_PLAN) {
        add(flow, child, below(flow, child, site));
      }
    }
    flow.findPenalty();
    estimate(flow, site, limit);
    flow.rows = flow.bounded(Math.min(Site.MOST, flow.rows));
    for (PlanNode child : node.children()) {
      if (child.role() == Role.SUB_PLAN) {
        add(flow, child, SubPlans.site(flow, child, site));
      }
    }
    return flow;
  }

  private Flow add(Flow parent, PlanNode child, Site site) {
    Flow flow = visit(child, site);
    parent.children.add(flow);
    return flow;
  }

  private Site below(Flow parent, PlanNode child, Site site) {
    Flow outer = child.role() == Role.INNER ? parent.child(Role.OUTER) : null;
    return switch (parent.node.operation()) {
      case GATHER, GATHER_MERGE -> site.gathered(parent.node.parallelism().workers());
      case NESTED_LOOP -> outer == null ? site : site.forEach(outer.rows, outer);
      case MATERIALIZE -> site.withLoops(Math.min(1, site.loops()));
      case MEMOIZE -> site.withLoops(GroupRows.misses(parent.node, site, counts));
      default -> site;
    };
  }

  private void estimate(Flow flow, Site site, OptionalDouble limit) {
    PlanNode node = flow.node;
    Flow outer = flow.child(Role.OUTER);
    Flow inner = flow.child(Role.INNER);
    boolean gathers =
        node.operation() == Operation.GATHER || node.operation() == Operation.GATHER_MERGE;
    flow.processes =
        node.parallelism().aware()
            ? site.processes()
            : outer == null || gathers ? 1 : outer.processes;
    flow.read = outer == null ? flow.rows : outer.rows;
    switch (node.operation()) {
      case SEQ_SCAN, INDEX_SCAN, INDEX_ONLY_SCAN, BITMAP_HEAP_SCAN -> scan(flow, outer, site);
      case CTE_SCAN -> {
        Flow source = initPlans.get("CTE " + node.target().cte());
        flow.rows *= source == null ? 1 : source.ratio();
        flow.read = source == null ? flow.rows : source.rows;
      }
      case APPEND, MERGE_APPEND -> append(flow);
      case NESTED_LOOP, HASH_JOIN, MERGE_JOIN -> {
        if (outer != null && inner != null) {
          JoinRows.estimate(flow, outer, inner, site, counts);
        }
      }
      default -> {
        if (outer != null) {
          consume(flow, outer, limit);
        }
      }
    }
  }

  private void scan(Flow flow, @Nullable Flow bitmap, Site site) {
    PlanNode.Target target = flow.node.target();
    flow.table = catalog.find(target.schema(), target.relation()).orElse(null);
    TableSample sample = flow.table == null ? null : samples.apply(flow.table.name()).orElse(null);
    ScanRows.estimate(flow, sample, site, counts);
    if (bitmap != null && flow.evidence == null) {
      flow.read = Math.max(flow.read, bitmap.rows / flow.processes);
    } else if (bitmap != null && bitmap.node.operation() == Operation.BITMAP_INDEX_SCAN) {
      bitmap.rows = flow.read * flow.processes;
      bitmap.read = bitmap.rows;
      bitmap.evidence = flow.evidence;
    }
  }

  private static void append(Flow flow) {
    double rows = 0;
    double planned = 0;
    for (Flow member : flow.children) {
      if (member.node.role() == Role.OUTER) {
        rows += member.rows * member.processes;
        planned += member.node.planned().rows() * member.processes;
      }
    }
    flow.rows *= planned > 0 ? rows / planned : 1;
    flow.read = flow.rows;
  }

  /** Handles the nodes that have one input. */
  private void consume(Flow flow, Flow input, OptionalDouble limit) {
    PlanNode node = flow.node;
    switch (node.operation()) {
      case PLAIN_AGGREGATE, SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP, UNIQUE ->
          GroupRows.estimate(flow, input, counts);
      case LIMIT -> {
        // A plan doesn't print the count, but shows it wherever it cuts the planner's figure.
        boolean cuts = flow.rows < input.node.planned().rows();
        // An OFFSET, or a count that a subquery gives, shows as a cost before the first row.
        boolean unsure = node.planned().startupCost() > input.node.planned().startupCost();
        flow.ceiling = limit.orElse(cuts && !unsure ? flow.rows : input.ceiling * input.processes);
        flow.rows = cuts && limit.isEmpty() ? Math.min(flow.rows, input.rows) : input.rows;
        flow.evidence = input.evidence;
      }
      case HASH, SORT, INCREMENTAL_SORT, MATERIALIZE, MEMOIZE, GATHER, GATHER_MERGE, LOCK_ROWS -> {
        double gathered = input.processes / flow.processes;
        flow.rows = input.evidence == null ? flow.rows * input.ratio() : input.rows * gathered;
        flow.read = flow.rows;
        flow.evidence = input.evidence;
        flow.shape = input.shape;
        flow.floor = input.processes > 1 ? 0 : input.floor;
        flow.ceiling = gathered > 1 ? flow.ceiling : input.ceiling;
      }
      case OTHER -> {}
      default -> flow.rows *= input.ratio();
    }
  }
}
