package dev.plancast.training.workload;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.training.workload.Scope.Reference;
import dev.plancast.training.workload.Scope.Relation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Gathers one statement's equal columns into a join for each pair of relations. */
final class Equalities {

  private record Pair(Relation left, Relation right) {}

  private final Map<Pair, Map<String, String>> columns = new LinkedHashMap<>();

  void add(Reference one, Reference other) {
    Table.Kind kind = one.column().kind();
    if (one.relation().equals(other.relation())
        || kind != other.column().kind()
        || kind == Table.Kind.OTHER) {
      return;
    }
    boolean inOrder = order(one).compareTo(order(other)) < 0;
    Reference left = inOrder ? one : other;
    Reference right = inOrder ? other : one;
    columns
        .computeIfAbsent(new Pair(left.relation(), right.relation()), pair -> new TreeMap<>())
        .put(left.column().name(), right.column().name());
  }

  List<JoinEdge> edges() {
    return columns.entrySet().stream()
        .map(
            join ->
                new JoinEdge(
                    join.getKey().left().table().name(),
                    List.copyOf(join.getValue().keySet()),
                    join.getKey().right().table().name(),
                    List.copyOf(join.getValue().values())))
        .toList();
  }

  private static String order(Reference reference) {
    return reference.relation().table().name() + " " + reference.relation().alias();
  }
}
