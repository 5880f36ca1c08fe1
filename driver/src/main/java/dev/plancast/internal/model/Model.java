package dev.plancast.internal.model;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.session.Unanswered;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One model, shared by all the connections that name it, and replaceable under them. */
public final class Model {

  private static final int BATCH = 256;

  private final @Nullable FileWatch watch;
  private volatile Version version;

  Model(Version first, @Nullable FileWatch watch) {
    this.version = first;
    this.watch = watch;
  }

  /** Returns a token that changes with the model. Asking keeps its file watched. */
  public Object version() {
    if (watch != null) {
      watch.keepWatching(this);
    }
    return version.token;
  }

  /** Throws if nothing can be scored, so that no plan need be asked for. */
  public void requireAvailable() throws Unanswered {
    use(scorer -> scorer);
  }

  public boolean needsSchemas(Plan plan) throws Unanswered {
    return use(scorer -> scorer.needsSchemas(plan));
  }

  /** Returns the tables as they were at training. */
  public Catalog catalog() {
    Scorer scorer = version.scorer;
    return scorer == null ? Catalog.EMPTY : scorer.catalog();
  }

  /** Has the model take the planner's word for these tables. */
  public void distrust(Set<TableName> tables) {
    Scorer scorer = version.scorer;
    if (scorer != null) {
      scorer.distrust(tables);
    }
  }

  public List<Prediction> scoreAll(List<Plan> plans) throws Unanswered {
    List<Prediction> predictions = new ArrayList<>(plans.size());
    for (int from = 0; from < plans.size(); from += BATCH) {
      List<Plan> batch = plans.subList(from, Math.min(from + BATCH, plans.size()));
      predictions.addAll(use(scorer -> scorer.scoreAll(batch)));
    }
    return predictions;
  }

  /** Picks up a replaced file before returning. */
  void refresh() {
    if (watch != null) {
      watch.check(this);
    }
  }

  void replace(Version next) {
    Scorer old = version.scorer;
    version = next;
    if (old != null) {
      old.close();
    }
  }

  private <T> T use(Function<Scorer, T> call) throws Unanswered {
    while (true) {
      Version used = version;
      if (used.scorer == null) {
        throw new Unanswered("ONNX Runtime's native library isn't available", used.failure);
      }
      try {
        return call.apply(used.scorer);
      } catch (RuntimeException | LinkageError | StackOverflowError e) {
        // A scorer that was replaced during the call has been closed: the new one will do.
        if (used.token.equals(version.token)) {
          throw new Unanswered("the model failed to score its plan", e);
        }
      }
    }
  }

  /** A scorer, or why there is none. The token can be kept without keeping the scorer. */
  record Version(@Nullable Scorer scorer, @Nullable Throwable failure, Object token) {}
}
