package dev.plancast.internal.guard;

import dev.plancast.AdmissionPolicy;
import dev.plancast.internal.guard.budget.BudgetSettings;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.option.FileOptions;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.OptionsFile;
import dev.plancast.internal.option.Thresholds;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives the guard that the options and the options file describe at this moment. Threads may share
 * one.
 */
public final class GuardSource {

  private final Options options;
  private final List<AdmissionPolicy> policies;
  private final @Nullable OptionsFile file;
  private volatile Built latest;

  private record Built(FileOptions from, Guard guard, String failure) {}

  /** Checks the options, and throws the error that fails the connect. */
  public GuardSource(Options options, List<AdmissionPolicy> policies) throws SQLException {
    this.options = options;
    this.policies = List.copyOf(policies);
    this.file = OptionsFile.of(options).orElse(null);
    this.latest =
        new Built(
            FileOptions.NONE,
            new Guard(options, BudgetSettings.of(options), this.policies, Map.of()),
            "");
  }

  public Guard current() {
    Built known = latest;
    FileOptions now = file == null ? known.from : file.current();
    if (!now.equals(known.from)) {
      known = build(now, known.guard.budgets());
      latest = known;
    }
    return known.guard;
  }

  /** Returns why the options file, or a part of it, isn't in force. */
  public Optional<String> failure() {
    current();
    return Optional.ofNullable(file)
        .flatMap(OptionsFile::failure)
        .or(() -> Optional.of(latest.failure).filter(text -> !text.isEmpty()));
  }

  /** Returns the name of the options file, if that has turned the dry run on. */
  public Optional<String> switchedOffBy() {
    boolean off = current().isDryRun() && !options.get(Option.DRY_RUN);
    return off ? Optional.of(options.get(Option.OPTIONS_FILE)) : Optional.empty();
  }

  /**
   * Rates can be checked only together with the other options, and must not hold up the kill
   * switch.
   */
  private Built build(FileOptions from, BudgetSettings earlier) {
    Options merged = from.over(options);
    if (merged.get(Option.BUDGET_MILLIS_PER_SECOND) == Thresholds.OFF
        && merged.get(Option.BUDGET_OVERRIDES).isEmpty()) {
      merged =
          merged
              .with(Option.BUDGET_TAG, "")
              .with(Option.BUDGET_KEY, "")
              .with(Option.BUDGET_STORE, "")
              .with(Option.BUDGET_BURST_MILLIS, "auto");
    }
    try {
      return new Built(
          from, new Guard(merged, BudgetSettings.of(merged), policies, from.rules()), "");
    } catch (SQLException e) {
      String failure =
          "Keeping the last good budgets, because in the options file " + e.getMessage();
      Log.fault(failure, null);
      return new Built(from, new Guard(merged, earlier, policies, from.rules()), failure);
    }
  }
}
