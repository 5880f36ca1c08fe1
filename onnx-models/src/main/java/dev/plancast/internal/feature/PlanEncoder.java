package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.feature.EncodedPlan.Step;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringEncoder;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's feature extractor, for training and serving alike. Threads may share one. */
public final class PlanEncoder {

  private final Features features;
  private final Vocabulary vocabulary;
  private final Catalog catalog;
  private final PlanWalker walker;
  private final OperandEncoder operands;
  private final Layout layout;

  public PlanEncoder(
      Features features, Vocabulary vocabulary, Snapshot snapshot, StringEncoder strings) {
    this.features = features;
    this.vocabulary = vocabulary;
    this.catalog = snapshot.catalog();
    this.walker = new PlanWalker(snapshot, features.samples().reach);
    this.operands = new OperandEncoder(snapshot, features, strings);
    this.layout = Layout.of(features, PredicateEncoder.OPERAND + operands.width());
  }

  public Layout layout() {
    return layout;
  }

  /** See {@link PlanWalker#rescale}. */
  public void rescale(TableName table, double growth) {
    walker.rescale(table, growth);
  }

  /** See {@link PlanWalker#gainedIndex}. */
  public void gainedIndex(TableName table) {
    walker.gainedIndex(table);
  }

  public void lostIndex(TableName table) {
    walker.lostIndex(table);
  }

  /** Takes a plan through the stages before the network: rows, then work, then features. */
  public EncodedPlan encode(Plan plan) {
    WorkEstimate work = walker.work(plan);
    Encoding encoding = new Encoding(plan, work.jit());
    encoding.visit(work.expected(), 0);
    return new EncodedPlan(work, encoding.steps, encoding.nodes, encoding.unfamiliar);
  }

  /** Returns how much of a plan really runs, which is all that prices alone need. */
  public WorkEstimate work(Plan plan) {
    return walker.work(plan);
  }

  /** Returns a node's work of each kind, in milliseconds at the starting prices. */
  public float[] amounts(NodeWork work, Plan.Jit jit) {
    return WorkKind.amounts(features.version(), work, jit);
  }

  /** Tells whether a plan reads tables, and the model knows none of them. */
  public boolean isForeign(Plan plan) {
    return !plan.root().anyMatch(this::hasKnownTable) && plan.root().anyMatch(this::hasOtherTable);
  }

  private boolean hasKnownTable(PlanNode node) {
    PlanNode.Target target = node.target();
    return !target.relation().isEmpty()
        && (catalog.find(target.schema(), target.relation()).isPresent()
            || catalog.rootOf(target.schema(), target.relation()).isPresent()
            || vocabulary.number(Metadata.tableName(target.relation())) != Vocabulary.UNKNOWN);
  }

  private boolean hasOtherTable(PlanNode node) {
    return features.names() && !node.target().relation().isEmpty() && !hasKnownTable(node);
  }

  /** The encoding of one plan, under way. */
  private final class Encoding {

    private final Plan.Jit jit;
    private final Metadata metadata;
    private final List<Step> steps = new ArrayList<>();
    private final List<EncodedNode> nodes = new ArrayList<>();
    private final EncodedNode placeholder =
        new EncodedNode(new float[0], new long[0], null, null, null);
    private int unfamiliar;

    Encoding(Plan plan, Plan.Jit jit) {
      this.jit = jit;
      this.metadata = new Metadata(plan.root());
    }

    EncodedNode visit(NodeWork work, int depth) {
      NodeRows rows = work.rows();
      float[] amounts = amounts(work, jit);
      int position = steps.size();
      steps.add(new Step(work, placeholder, amounts, false, depth));
      int unfamiliarBefore = unfamiliar;
      unfamiliar += isUnfamiliar(rows.node()) ? 1 : 0;
      List<EncodedNode> children = new ArrayList<>();
      for (NodeWork child : work.children()) {
        children.add(visit(child, depth + 1));
      }
      boolean correctable =
          unfamiliar == unfamiliarBefore && !isOpaqueScan(rows) && !isCounted(rows);
      EncodedPredicate predicate =
          new PredicateEncoder(metadata, vocabulary, operands, rows).encode();
      EncodedNode node =
          over(children, values(work, amounts, correctable), numbers(rows.node()), predicate);
      steps.set(position, new Step(work, node, amounts, correctable, depth));
      return node;
    }

    private EncodedNode over(
        List<EncodedNode> children,
        float[] values,
        long[] names,
        @Nullable EncodedPredicate predicate) {
      int half = (children.size() + 1) / 2;
      EncodedNode left = paired(children.subList(0, half));
      EncodedNode right = paired(children.subList(half, children.size()));
      EncodedNode node = new EncodedNode(values, names, predicate, left, right);
      nodes.add(node);
      return node;
    }

    private @Nullable EncodedNode paired(List<EncodedNode> children) {
      if (children.size() < 2) {
        return children.isEmpty() ? null : children.get(0);
      }
      return over(children, new float[layout.nodeWidth()], new long[Layout.METADATA], null);
    }

    private float[] values(NodeWork work, float[] amounts, boolean correctable) {
      NodeRows rows = work.rows();
      float[] values = new float[layout.nodeWidth()];
      OperationFeatures.write(rows.node(), values);
      NumericFeatures.write(features, work, values, layout.figures().from());
      for (int row = 0; row < layout.bitmap().width(); row++) {
        values[layout.bitmap().from() + row] = rows.matches(row) ? 1 : 0;
      }
      if (features.isFirstVersion()) {
        System.arraycopy(amounts, 0, values, layout.work().from(), amounts.length);
        values[layout.work().to() - 2] = Step.logRows(rows);
        values[layout.work().to() - 1] = correctable ? 1 : 0;
      }
      return values;
    }

    private long[] numbers(PlanNode node) {
      long[] numbers = new long[Layout.METADATA];
      List<String> names = vocabulary.names().isEmpty() ? List.of() : metadata.of(node);
      for (int i = 0; i < Math.min(numbers.length, names.size()); i++) {
        numbers[i] = vocabulary.number(names.get(i));
      }
      return numbers;
    }

    private boolean isUnfamiliar(PlanNode node) {
      return node.operation() == Operation.OTHER
          || node.operation() == Operation.MODIFY_TABLE
          || hasOtherTable(node);
    }

    /** The network can only spoil a count for which every row was looked at. */
    private static boolean isCounted(NodeRows rows) {
      Count count = rows.evidence();
      return count != null && count.exact() && rows.unjudged() == 0;
    }

    private static boolean isOpaqueScan(NodeRows rows) {
      return !rows.node().target().relation().isEmpty()
          && (rows.unjudged() > 0
              || Leaves.of(rows.node().conditions().filter()).stream()
                  .anyMatch(Expression.Unknown.class::isInstance));
    }
  }
}
