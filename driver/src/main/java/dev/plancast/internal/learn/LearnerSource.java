package dev.plancast.internal.learn;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.Database;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the JVM's one {@link Learner} for a database and a model, and keeps it at hand. Threads may
 * share one.
 */
final class LearnerSource implements Supplier<Learner> {

  private final Key key;
  private volatile @Nullable Learner latest;

  LearnerSource(Database database, Model model) {
    this.key = new Key(database, model);
  }

  /** What was learned about one version of a model says nothing of the next. */
  @Override
  public Learner get() {
    Learner known = latest;
    if (known == null || !known.serves(key.model.version())) {
      known = find(key);
      latest = known;
    }
    return known;
  }

  /** Finds the learner for one use. */
  static Learner find(Database database, Model model) {
    return find(new Key(database, model));
  }

  private static Learner find(Key key) {
    Object seen = key.model.version();
    Map<Model, Learner> learners =
        key.database.owned(Learners.class, () -> new Learners(new ConcurrentHashMap<>())).byModel;
    Learner known = learners.get(key.model);
    if (known != null && known.serves(seen)) {
      return known;
    }
    learners.keySet().removeIf(Model::isUnloaded);
    return learners.compute(
        key.model,
        (same, old) -> {
          // Asked under the lock, so that a slow thread can't bring an earlier version back.
          Object version = key.model.version();
          return old != null && old.serves(version)
              ? old
              : new Learner(key.database, key.model, version);
        });
  }

  private record Learners(Map<Model, Learner> byModel) {}

  private record Key(Database database, Model model) {}
}
