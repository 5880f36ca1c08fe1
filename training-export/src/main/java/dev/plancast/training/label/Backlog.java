package dev.plancast.training.label;

import dev.plancast.training.generate.QueryGenerator;
import dev.plancast.training.generate.TrainingQuery;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Hands each distinct query to one server. Threads may share one. */
final class Backlog {

  /** This many repeats in a row mean that a tiny database has nothing more to ask. */
  private static final int REPEATS = 1_000;

  private final QueryGenerator generator;
  private final Set<String> seen;

  Backlog(QueryGenerator generator, Set<String> labelled) {
    this.generator = generator;
    this.seen = new HashSet<>(labelled);
  }

  /** Returns a logged statement if that is wanted and one is left, and else a generated one. */
  synchronized Optional<TrainingQuery> next(boolean logged) {
    while (logged) {
      Optional<TrainingQuery> query = generator.nextLogged();
      if (query.isEmpty()) {
        break;
      }
      if (seen.add(query.get().sql())) {
        return query;
      }
    }
    for (int i = 0; i < REPEATS; i++) {
      TrainingQuery query = generator.next();
      if (seen.add(query.sql())) {
        return Optional.of(query);
      }
    }
    return logged ? Optional.empty() : next(true);
  }
}
