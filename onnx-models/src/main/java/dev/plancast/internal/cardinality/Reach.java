package dev.plancast.internal.cardinality;

/** What the samples are asked. */
public enum Reach {
  /** Nothing: every figure is the planner's. */
  NOTHING,
  /** Which sampled rows pass each scan's conditions. Every figure is still the planner's. */
  MATCHES,
  /** The rows of each scan. */
  SCANS,
  /** The rows of scans, joins and groups. */
  JOINS
}
