package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Equality;
import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.cardinality.Shape.Presence;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The order in which a walk visits a shape's tables, each reached from one before it. */
final class JoinTree {

  /** A table, and the tables that are reached from it. */
  record Stop(Member member, List<Branch> branches) {}

  /** A step to another table. */
  record Branch(JoinIndex index, Presence presence, Stop to) {}

  private final JoinIndexes indexes;
  private final List<Member> waiting;
  private final List<Stop> visited = new ArrayList<>();
  private final List<Stop> roots = new ArrayList<>();

  /** For each alias, its columns under the number of their class of equal columns. */
  private final Map<String, Map<Integer, ColumnSample>> classes = new HashMap<>();

  private double scale = 1;
  private boolean countable = true;

  /** Orders a closed shape, starting at the given member or else at the best one. */
  JoinTree(Shape shape, @Nullable Member start, JoinIndexes indexes) {
    this.indexes = indexes;
    this.waiting = new ArrayList<>(shape.members());
    classify(shape);
    for (Member root = start != null ? start : bestRoot(); root != null; root = bestRoot()) {
      roots.add(visit(root));
      boolean grew = true;
      while (grew) {
        grew = attachNext();
      }
    }
  }

  /** Returns one root for each group of tables that equalities connect. */
  List<Stop> roots() {
    return roots;
  }

  /** Returns the assumed selectivity of the equalities that close a cycle. */
  double scale() {
    return scale;
  }

  /**
   * Tells whether no cycle closes at an outer, semi or anti join, where no factor stands for it.
   */
  boolean isCountable() {
    return countable;
  }

  /** Tells whether the tree accounts for every table and every equality. */
  boolean isWhole() {
    return waiting.isEmpty() && scale == 1;
  }

  private void classify(Shape shape) {
    Map<Column, Integer> numbers = new LinkedHashMap<>();
    for (Equality equality : shape.equalities()) {
      int left = numbers.computeIfAbsent(equality.left(), unused -> numbers.size());
      int right = numbers.computeIfAbsent(equality.right(), unused -> numbers.size());
      numbers.replaceAll((column, number) -> number == right ? left : number);
    }
    numbers.forEach(
        (column, number) -> {
          Member member = shape.member(column.alias());
          if (member != null) {
            member
                .selection()
                .sample()
                .column(column.name())
                .ifPresent(sample -> classesOf(member).putIfAbsent(number, sample));
          }
        });
  }

  private Map<Integer, ColumnSample> classesOf(Member member) {
    return classes.computeIfAbsent(member.alias(), unused -> new TreeMap<>());
  }

  /** A walk sees most when it starts at the strictest filter, above all on a whole table. */
  private @Nullable Member bestRoot() {
    Member best = null;
    double lowest = Double.POSITIVE_INFINITY;
    for (Member member : waiting) {
      Selection selection = member.selection();
      double doubt = selection.sample().complete() ? 1 : 3 + 300.0 / (selection.hits() + 0.001);
      double score = selection.share() * doubt * (1 + 1e-6 * selection.hits());
      if (member.side() == 0 && score < lowest) {
        best = member;
        lowest = score;
      }
    }
    return best;
  }

  private Stop visit(Member member) {
    waiting.removeIf(other -> other.alias().equals(member.alias()));
    Stop stop = new Stop(member, new ArrayList<>());
    visited.add(stop);
    return stop;
  }

  /** Takes the widest join to a waiting table, as Prim's algorithm does. */
  private boolean attachNext() {
    Stop from = null;
    Member to = null;
    int best = 0;
    for (Member member : waiting) {
      for (Stop stop : visited) {
        int shared = shared(stop.member(), member).size();
        boolean sameSide = stop.member().side() == member.side();
        int score = shared == 0 ? 0 : shared + (sameSide ? 100 : 0);
        if (score > best && (sameSide || member.side() > stop.member().side())) {
          from = stop;
          to = member;
          best = score;
        }
      }
    }
    if (from == null || to == null) {
      return false;
    }
    attach(from, to);
    return true;
  }

  private void attach(Stop from, Member to) {
    List<Integer> shared = shared(from.member(), to);
    classesOf(to)
        .forEach(
            (number, column) -> {
              if (!shared.contains(number)
                  && visited.stream()
                      .anyMatch(stop -> classesOf(stop.member()).containsKey(number))) {
                scale /= Math.max(1, column.distinct());
                countable &= to.side() == 0;
              }
            });
    JoinIndex index = indexes.get(key(from.member(), shared), key(to, shared));
    Presence presence = from.member().side() == to.side() ? Presence.EACH : to.presence();
    from.branches().add(new Branch(index, presence, visit(to)));
  }

  private KeyGroups.Key key(Member member, List<Integer> numbers) {
    return new KeyGroups.Key(
        member.selection().sample(), numbers.stream().map(classesOf(member)::get).toList());
  }

  private List<Integer> shared(Member one, Member other) {
    List<Integer> shared = new ArrayList<>(classesOf(one).keySet());
    shared.retainAll(classesOf(other).keySet());
    return shared;
  }
}
