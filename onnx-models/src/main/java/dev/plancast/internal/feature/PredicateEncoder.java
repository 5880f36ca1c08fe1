package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.feature.EncodedPredicate.Atom;
import dev.plancast.internal.feature.EncodedPredicate.Junction;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's predicate feature: a tree of ANDs and ORs over column, operator and operand. */
final class PredicateEncoder {

  // Stored models depend on these positions.
  private static final List<String> OPERATORS =
      List.of("=", "<>", "<", "<=", ">", ">=", "~~", "!~~", "~~*", "!~~*");
  private static final int NULL_TEST = OPERATORS.size();
  private static final int OPAQUE = NULL_TEST + 1;
  private static final int NEGATED = OPAQUE + 1;
  private static final int LIST = NEGATED + 1;
  private static final int JOIN = LIST + 1;
  private static final int COMPUTED = JOIN + 1;
  static final int OPERAND = COMPUTED + 1;

  /** Pooling keeps little of any one of many terms, so the rest of a long list isn't encoded. */
  private static final int MOST_TERMS = 32;

  private final Metadata metadata;
  private final Vocabulary vocabulary;
  private final OperandEncoder operands;
  private final NodeRows rows;

  PredicateEncoder(
      Metadata metadata, Vocabulary vocabulary, OperandEncoder operands, NodeRows rows) {
    this.metadata = metadata;
    this.vocabulary = vocabulary;
    this.operands = operands;
    this.rows = rows;
  }

  /** Encodes all of the node's conditions as one, or returns null if it has none. */
  @Nullable EncodedPredicate encode() {
    PlanNode.Conditions conditions = rows.node().conditions();
    List<Predicate> terms = new ArrayList<>(conditions.access().conjuncts());
    terms.addAll(conditions.joinFilter().conjuncts());
    terms.addAll(conditions.filter().conjuncts());
    return terms.isEmpty() ? null : balance(terms, true, false);
  }

  private EncodedPredicate encode(Predicate predicate, boolean negated) {
    if (predicate instanceof Predicate.Not not) {
      return encode(not.term(), !negated);
    } else if (predicate instanceof Predicate.And and && !and.terms().isEmpty()) {
      return balance(and.terms(), !negated, negated);
    } else if (predicate instanceof Predicate.Or or && !or.terms().isEmpty()) {
      return balance(or.terms(), negated, negated);
    }
    return atom(predicate, negated);
  }

  private EncodedPredicate balance(List<Predicate> terms, boolean and, boolean negated) {
    int size = Math.min(MOST_TERMS, terms.size());
    if (size == 1) {
      return encode(terms.get(0), negated);
    }
    EncodedPredicate left = balance(terms.subList(0, size / 2), and, negated);
    EncodedPredicate right = balance(terms.subList(size / 2, size), and, negated);
    return new Junction(and, left, right, 1 + Math.max(left.height(), right.height()));
  }

  private Atom atom(Predicate predicate, boolean negated) {
    Atom atom = new Atom(new float[OPERAND + operands.width()], new long[Layout.ATOM_COLUMNS]);
    float[] values = atom.values();
    values[NEGATED] = negated ? 1 : 0;
    if (predicate instanceof Predicate.Comparison comparison && !comparison.isTest()) {
      compare(atom, comparison.left(), comparison.operator(), List.of(comparison.right()));
    } else if (predicate instanceof Predicate.Quantified list) {
      values[LIST] = (float) Math.log1p(list.values().size()) / 2;
      compare(atom, list.left(), list.operator(), list.values());
    } else if (predicate instanceof Predicate.NullTest test) {
      values[NULL_TEST] = 1;
      values[NEGATED] = negated != test.negated() ? 1 : 0;
      name(atom, 0, Leaves.column(test.operand()));
    } else {
      values[OPAQUE] = 1;
    }
    return atom;
  }

  private void compare(Atom atom, Expression left, Operator operator, List<Expression> right) {
    float[] values = atom.values();
    values[OPERATORS.indexOf(operator.symbol())] = 1;
    Column column = Leaves.column(left);
    Column other = right.size() == 1 ? Leaves.column(right.get(0)) : null;
    String name = name(atom, 0, column);
    name(atom, 1, other);
    values[JOIN] = other == null ? 0 : 1;
    values[COMPUTED] = column == null ? 1 : 0;
    List<Constant> constants = new ArrayList<>();
    for (int i = 0; i < Math.min(MOST_TERMS, right.size()); i++) {
      if (right.get(i) instanceof Constant constant) {
        constants.add(constant);
      }
    }
    operands.write(rows, column == null ? "" : column.name(), name, operator, constants, values);
  }

  private String name(Atom atom, int position, @Nullable Column column) {
    String name = column == null ? "" : metadata.columnName(column, rows.node());
    atom.columns()[position] = vocabulary.number(name);
    return name;
  }
}
