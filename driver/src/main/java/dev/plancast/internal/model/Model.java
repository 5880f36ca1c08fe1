package dev.plancast.internal.model;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.session.NotEstimableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One model, shared by all the connections that name it, and replaceable under them. It is unloaded
 * a while after its last holder has released it.
 */
public final class Model {

  private static final int BATCH = 256;

  private final @Nullable FileWatch watch;
  private final Holders holders;
  private volatile Version version;
  private volatile boolean unloaded;

  /** Makes a model that the caller holds. */
  Model(Version first, @Nullable FileWatch watch, Duration grace) {
    this.version = first;
    this.watch = watch;
    this.holders = new Holders(grace, this::unload);
  }

  /** Keeps the model loaded until a {@link #release}, and tells whether it still was. */
  public boolean hold() {
    return holders.hold();
  }

  public void release() {
    holders.release();
  }

  public boolean isUnloaded() {
    return unloaded;
  }

  /** Returns a token that changes with the model. Asking keeps its file watched. */
  public Object version() {
    if (watch != null) {
      watch.keepWatching(this);
    }
    return version.token;
  }

  /** Throws if nothing can be scored, so that no plan need be asked for. */
  public void requireAvailable() throws NotEstimableException {
    use(scorer -> scorer);
  }

  public boolean needsSchemas(Plan plan) throws NotEstimableException {
    return use(scorer -> scorer.needsSchemas(plan));
  }

  /** Returns the tables as they were at training. */
  public Catalog catalog() {
    Scorer scorer = version.scorer;
    return scorer == null ? Catalog.EMPTY : scorer.catalog();
  }

  /** Gives news of the tables to one {@link #version}, unless that has been replaced. */
  public void tell(Object token, Consumer<Scorer> news) {
    Version current = version;
    if (current.scorer != null && current.token.equals(token)) {
      news.accept(current.scorer);
    }
  }

  public List<Prediction> scoreAll(List<Plan> plans) throws NotEstimableException {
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

  synchronized void replace(Version next) {
    Version spare = next;
    if (!unloaded) {
      spare = version;
      version = next;
    }
    if (spare.scorer != null) {
      spare.scorer.close();
    }
  }

  private synchronized void unload() {
    replace(Version.absent("its model has been unloaded", null));
    unloaded = true;
  }

  private <T> T use(Function<Scorer, T> call) throws NotEstimableException {
    while (true) {
      Version used = version;
      if (used.scorer == null) {
        throw new NotEstimableException(used.absence, used.failure);
      }
      try {
        return call.apply(used.scorer);
      } catch (RuntimeException | LinkageError | StackOverflowError e) {
        // A scorer that was replaced during the call has been closed: the new one will do.
        if (used.token.equals(version.token)) {
          throw new NotEstimableException("the model failed to score its plan", e);
        }
      }
    }
  }

  /** A scorer, or why there is none. The token can be kept without keeping the scorer. */
  record Version(
      @Nullable Scorer scorer, String absence, @Nullable Throwable failure, Object token) {

    static Version of(Scorer scorer) {
      return new Version(scorer, "", null, new Object());
    }

    static Version absent(String reason, @Nullable Throwable failure) {
      return new Version(null, reason, failure, new Object());
    }
  }
}
