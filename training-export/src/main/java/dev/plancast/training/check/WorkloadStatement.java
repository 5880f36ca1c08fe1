package dev.plancast.training.check;

import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A statement to check. Immutable.
 *
 * @param file the workload that has it, or empty
 * @param caller the application's frame that ran it, or empty
 * @param recordedAt when it ran, if a recording says so
 */
public record WorkloadStatement(
    String sql, String file, String caller, @Nullable OffsetDateTime recordedAt) {}
