package dev.plancast.internal.learn;

import dev.plancast.internal.drift.DriftWatch;
import dev.plancast.internal.estimate.Figures;
import dev.plancast.internal.estimate.Part;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.report.Measured;
import dev.plancast.internal.session.Database;

/**
 * Corrects one model's estimates for one database. Any thread may ask it, while only {@link
 * Learning#WORKER} teaches it.
 */
final class Learner {

  private final Object version;
  private final DriftWatch watch;
  private final Overhead overhead = new Overhead();
  private final Retrials retrials = new Retrials();
  private volatile Knowledge knowledge = new Knowledge(System::nanoTime);

  /** Replaced with every lesson, which ends the corrections that notes hold. */
  private volatile Object revision = new Object();

  Learner(Database database, Model model, Object version) {
    this.version = version;
    this.watch = new DriftWatch(database, model, version, Learning.WORKER, this::forget);
  }

  boolean serves(Object modelVersion) {
    return version.equals(modelVersion);
  }

  DriftWatch watch() {
    return watch;
  }

  Figures correct(Part part, Figures raw, String sessionKey, boolean guarded) {
    Note note = Note.on(part.planning());
    Object current = revision;
    Correction correction = note.correction();
    if (correction == null || !correction.revision().equals(current)) {
      Subject subject =
          correction == null ? Subject.of(part, raw, sessionKey) : correction.subject();
      correction = new Correction(subject, knowledge.estimate(subject), current);
      note.keep(correction);
    }
    boolean onTrial = guarded && retrials.claim(correction, System::nanoTime);
    return onTrial ? correction.withoutRaise() : correction.figures();
  }

  void refused(Part part) {
    Correction correction = Note.on(part.planning()).correction();
    if (correction != null) {
      retrials.refused(correction, System.nanoTime());
    }
  }

  /** Learns from a run that was reported at this reading of {@link System#nanoTime}. */
  void learn(Part part, Measured outcome, long end) {
    Correction correction = Note.on(part.planning()).correction();
    if (correction == null) {
      return;
    }
    Subject subject = correction.subject();
    double askMillis = overhead.ask(subject, part.planning().askMillis());
    Reading reading = overhead.read(outcome, askMillis, subject);
    if (retrials.acquits(correction, reading)) {
      knowledge.forget(subject);
    }
    Observation run = Observation.of(reading, outcome, end);
    knowledge.learn(subject, run).ifPresent(watch::sawError);
    revision = new Object();
    watch.sawPlan(part.planning().plan());
  }

  /** The model has begun to estimate in another way, so its past errors say little. */
  private void forget() {
    knowledge = new Knowledge(System::nanoTime);
    revision = new Object();
  }
}
