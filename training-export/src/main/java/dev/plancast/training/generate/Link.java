package dev.plancast.training.generate;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A further table with its filters, and the keys by which it joins a query. For one thread. */
record Link(List<Term> outerKeys, Select inner, List<Term> innerKeys) {

  String on() {
    return equal(innerKeys, outerKeys);
  }

  /** Makes the inner query read only the rows of the outer query's current one. */
  Select correlated() {
    return inner.where(on());
  }

  static String equal(List<Term> left, List<Term> right) {
    return IntStream.range(0, left.size())
        .mapToObj(i -> left.get(i).sql() + " = " + right.get(i).sql())
        .collect(Collectors.joining(" AND "));
  }
}
