package dev.plancast.internal.report;

import dev.plancast.Outcome;
import java.sql.SQLException;
import java.util.Optional;

/** What happened when a request ran. Immutable. */
public record Measured(double millis, long rows, boolean complete, Optional<SQLException> failure)
    implements Outcome {}
