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

  private static final Map<Key, Learner> LEARNERS = new ConcurrentHashMap<>();

  private final Key key;
  private volatile @Nullable Learner latest;

  LearnerSource(Database database, Model model) {
    this.key = new Key(database, model);
  }

  /** What was learned about one version of a model says nothing of the next. */
  @Override
  public Learner get() {
    Object version = key.model.version();
    Learner known = latest;
    if (known == null || !known.serves(version)) {
      known = find(version);
      latest = known;
    }
    return known;
  }

  private Learner find(Object version) {
    Learner known = LEARNERS.get(key);
    if (known != null && known.serves(version)) {
      return known;
    }
    LEARNERS.keySet().removeIf(other -> other.model.isUnloaded());
    return LEARNERS.compute(
        key,
        (same, old) ->
            old != null && old.serves(version)
                ? old
                : new Learner(key.database, key.model, version));
  }

  private record Key(Database database, Model model) {}
}
