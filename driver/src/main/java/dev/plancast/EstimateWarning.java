package dev.plancast;

import java.sql.SQLWarning;

/** The warning, with state {@code 01L01}, of a statement that met a warning limit. */
public final class EstimateWarning extends SQLWarning {

  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // plancast's estimates are serializable.
  private final Estimate estimate;

  /** Makes a warning. An application has use for this only in its tests. */
  public EstimateWarning(String reason, Estimate estimate) {
    super(reason, "01L01");
    this.estimate = estimate;
  }

  /** Returns the estimate that met the limit. */
  public Estimate estimate() {
    return estimate;
  }
}
