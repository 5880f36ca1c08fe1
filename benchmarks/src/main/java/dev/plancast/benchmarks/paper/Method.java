package dev.plancast.benchmarks.paper;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.training.fit.Settings;
import java.util.List;

/** The rows of the paper's two method tables under its names, and what stands beside them. */
enum Method {
  POSTGRES("PostgreSQL", "both"),
  RIDGE("Ridge correction", "both"),
  MSCN("MSCN", "both"),
  MSCN_NO_SAMPLES("MSCN, no samples", "rows"),
  LSTM_NO_SAMPLES("Tree-LSTM, no samples, rows alone", "rows", "strings=hash", "samples=none"),
  PLAIN_ROWS("Tree-NN, rows alone", "rows", "strings=hash", "representation=plain"),
  LSTM_ROWS("Tree-LSTM, rows alone", "rows", "strings=hash"),
  LSTM_TIME("Tree-LSTM, time alone", "time", "strings=hash"),
  PLAIN("Tree-NN, both tasks", "both", "strings=hash", "representation=plain"),
  HASH("Tree-LSTM, both tasks, hash", "both", "strings=hash"),
  EMBEDDING("Tree-LSTM, embedding", "both", "strings=embedding"),
  RULES("Tree-LSTM, embedding with rules", "both"),
  POOL("Tree-pooling, embedding with rules (`preset=paper`)", "both", "predicates=pool"),
  FRESH("The default with `start=fresh`", "both", "start=fresh"),
  DEFAULT("**plancast's default**", "both");

  static final List<Method> NUMERIC =
      List.of(
          POSTGRES,
          RIDGE,
          MSCN_NO_SAMPLES,
          MSCN,
          LSTM_NO_SAMPLES,
          PLAIN_ROWS,
          LSTM_ROWS,
          LSTM_TIME,
          PLAIN,
          HASH,
          DEFAULT);
  static final List<Method> STRINGS =
      List.of(POSTGRES, RIDGE, HASH, EMBEDDING, RULES, POOL, DEFAULT);

  final String label;
  private final String tasks;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> changes;

  Method(String label, String tasks, String... changes) {
    this.label = label;
    this.tasks = tasks;
    this.changes = List.of(changes);
  }

  /** Returns a name for a chart's legend. */
  String shortLabel() {
    return switch (this) {
      case POOL -> "preset=paper";
      case DEFAULT -> "default";
      default -> label;
    };
  }

  boolean estimates(Target target) {
    return !tasks.equals(target == Target.ROWS ? "time" : "rows");
  }

  /** Returns a tree model's settings. All but one of the paper's have tree-LSTM predicates. */
  Settings settings(long seed) {
    Settings defaults = Settings.defaults(seed);
    return this == DEFAULT || this == FRESH
        ? defaults.with(changes)
        : defaults
            .with(List.of("preset=paper", "predicates=lstm", "steps=converge", "tasks=" + tasks))
            .with(changes);
  }
}
