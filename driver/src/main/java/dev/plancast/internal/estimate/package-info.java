/**
 * The estimate stage: decides how much of a request must be planned, remembers plans, and sums
 * their figures into a {@code Forecast}. Start at {@code Estimator}.
 */
package dev.plancast.internal.estimate;
