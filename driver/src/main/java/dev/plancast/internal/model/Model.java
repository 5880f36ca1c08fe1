package dev.plancast.internal.model;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.jvm.FileWatch;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.thread.StartupTask;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One model, shared by all the connections that name it, and replaceable under them. It is unloaded
 * a while after its last holder has released it.
 */
public final class Model {

  private static final int BATCH = 256;

  private final @Nullable ModelSource source;
  private final Runnable reload = this::reload;
  private final ReferenceCount references;
  private volatile Version version;
  private volatile boolean unloaded;
  private volatile String reloadFailure = "";

  /** The file that a model came from, and the way to load it again. */
  record ModelSource(Path file, FileWatch watch, Supplier<Version> loader) {}

  /** Makes a model that the caller holds. */
  Model(Version first, @Nullable ModelSource source, Duration grace) {
    this.version = first;
    this.source = source;
    this.references = new ReferenceCount(grace, this::unload);
  }

  /**
   * Starts loading, if that is still to do. It comes after the first connection has opened, which
   * it would otherwise slow down on a machine with few cores.
   */
  public void startLoading() {
    version.loading.start();
  }

  /** Keeps the model loaded until a {@link #release}, and tells whether it was still loaded. */
  public boolean hold() {
    return references.hold();
  }

  public void release() {
    references.release();
  }

  public boolean isUnloaded() {
    return unloaded;
  }

  /** Returns a token that changes with the model. Asking keeps its file watched. */
  public Object version() {
    watchFile();
    return version.token;
  }

  /** Tells whether a {@link #version} is still the one loaded. */
  public boolean isAt(Object token) {
    return version.token.equals(token);
  }

  /** Takes note that the model is in use, so that a replaced file is picked up. */
  public void watchFile() {
    if (source != null) {
      source.watch.keepWatching(reload);
    }
  }

  /** Throws if it is known that nothing can be scored, so that no plan need be asked for. */
  public void requireAvailable() throws NotEstimableException {
    if (version.loading.isDone()) {
      use(scorer -> scorer);
    }
  }

  /** Tells whether asking for its tables or its age would return at once. */
  public boolean hasLoaded() {
    return version.loading.isDone();
  }

  /** Returns why the model can't run, once it has loaded. */
  public Optional<String> absence() {
    Loaded loaded = version.loading.result();
    if (loaded.scorer instanceof PlannerScorer) {
      return Optional.of(
          "ONNX Runtime's native library isn't available, so estimates are the planner's");
    }
    return loaded.scorer == null
        ? Optional.of("No statement is estimated, because " + loaded.absence)
        : Optional.empty();
  }

  /** Returns why the file as it is now isn't the model in use. */
  public Optional<String> reloadFailure() {
    return Optional.of(reloadFailure).filter(text -> !text.isEmpty());
  }

  public boolean needsSchemas(Plan plan) throws NotEstimableException {
    return use(scorer -> scorer.needsSchemas(plan));
  }

  /** Returns the tables as they were at training, once the model has loaded. */
  public Catalog catalog() {
    Scorer scorer = version.scorer();
    return scorer == null ? Catalog.EMPTY : scorer.catalog();
  }

  /** Returns when its samples were read, once the model has loaded. */
  public Optional<Instant> sampledAt() {
    return Optional.ofNullable(version.scorer()).flatMap(Scorer::sampledAt);
  }

  /** Passes a change in the tables on to one {@link #version}, unless that has been replaced. */
  public void updateScorer(Object token, Consumer<Scorer> update) {
    Version current = version;
    Scorer scorer = current.scorer();
    if (scorer != null && current.token.equals(token)) {
      update.accept(scorer);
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
    if (source != null) {
      source.watch.check(reload);
    }
  }

  private void reload() {
    if (source == null || unloaded) {
      return;
    }
    try {
      replace(source.loader.get());
      reloadFailure = "";
      Log.DRIVER.log(Level.INFO, "Picked up the new model in " + source.file);
    } catch (RuntimeException e) {
      reloadFailure = "Keeping the model that is loaded: " + e.getMessage();
      Log.DRIVER.log(Level.WARNING, reloadFailure);
    }
  }

  /** Puts another scorer in this one's place, as a changed file does. */
  public void replace(Scorer scorer) {
    replace(Version.of(Loaded.of(scorer)));
  }

  private synchronized void replace(Version next) {
    Version spare = next;
    if (!unloaded) {
      spare = version;
      version = next;
    }
    Scorer scorer = spare.scorer();
    if (scorer != null) {
      scorer.close();
    }
  }

  private synchronized void unload() {
    replace(Version.of(new Loaded(null, "its model has been unloaded", null)));
    unloaded = true;
  }

  private <T> T use(Function<Scorer, T> call) throws NotEstimableException {
    while (true) {
      Version used = version;
      Loaded loaded = used.loading.result();
      if (loaded.scorer == null) {
        throw new NotEstimableException(loaded.absence, loaded.failure);
      }
      try {
        return call.apply(loaded.scorer);
      } catch (RuntimeException | LinkageError | StackOverflowError e) {
        // A scorer that was replaced during the call has been closed: the new one will do.
        if (used.token.equals(version.token)) {
          throw new NotEstimableException("the model failed to score its plan", e);
        }
      }
    }
  }

  /** A scorer, or why there is none. */
  record Loaded(@Nullable Scorer scorer, String absence, @Nullable Throwable failure) {
    static Loaded of(Scorer scorer) {
      return new Loaded(scorer, "", null);
    }
  }

  /** One content of the model's file. The token can be kept without keeping the scorer. */
  record Version(StartupTask<Loaded> loading, Object token) {
    static Version of(Loaded loaded) {
      return new Version(StartupTask.done(loaded), new Object());
    }

    static Version inBackground(Supplier<Loaded> loader) {
      return new Version(new StartupTask<>("plancast-model-load", loader), new Object());
    }

    @Nullable Scorer scorer() {
      return loading.result().scorer;
    }
  }
}
