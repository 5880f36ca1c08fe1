package dev.plancast.internal.guard;

import dev.plancast.Estimate;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.IntervalEnd;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.HeavySlots;
import java.sql.SQLException;

/** Admission by load: heavy statements wait for one of their database's slots. Immutable. */
public final class HeavyQueue {

  private final IntervalEnd bound;
  private final double heavyMillis;
  private final int heavySlots;
  private final double waitMillis;

  HeavyQueue(Options options) {
    this.bound = options.get(Option.BOUND);
    this.heavyMillis =
        options.get(Option.DRY_RUN) ? Thresholds.OFF : options.get(Option.HEAVY_MILLIS);
    this.heavySlots = options.get(Option.HEAVY_SLOTS).intValue();
    this.waitMillis = options.get(Option.HEAVY_WAIT_MILLIS);
  }

  double heavyMillis() {
    return heavyMillis;
  }

  boolean isOn() {
    return heavyMillis < Thresholds.OFF;
  }

  /** Tells whether a statement must hold a slot while it runs. */
  public boolean isHeavy(Forecast forecast) {
    return isOn()
        && !forecast.isSkipped()
        && forecast.estimate().filter(estimate -> bound.of(estimate) >= heavyMillis).isPresent();
  }

  /** Waits for a slot. The caller holds one afterwards, unless the ruling has become a refusal. */
  public Ruling await(Forecast forecast, Ruling ruling, HeavySlots slots, Deadline deadline)
      throws SQLException {
    if (slots.take(heavySlots, waitMillis, deadline)) {
      return ruling;
    }
    Estimate estimate = forecast.estimate().orElseThrow();
    String reason =
        Reasons.predicted(estimate)
            + ", which meets plancast.heavyMillis="
            + MessageText.plain(heavyMillis)
            + ", and none of plancast.heavySlots="
            + heavySlots
            + " came free in "
            + MessageText.millis(waitMillis)
            + Reasons.costliest(estimate);
    return new Ruling(Verdict.REJECTED, reason, Ruling.NO_SLOT, null, ruling.warning());
  }
}
