package dev.plancast.internal.guard.trial;

import dev.plancast.Estimate;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.jvm.Digest;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.statement.Effect;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import java.sql.Statement;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One call of an execute method, as the limits on real time see it. Immutable.
 *
 * @param statement pgjdbc's
 * @param trialMillis the limit of its trial, or infinity if it needs none
 * @param settings a digest of the settings that tell tenants apart, or nothing if they are unknown
 * @param remembersCancels whether values that meet {@code cancelMillis} are then refused
 */
public record LimitedCall(
    Request request,
    Forecast forecast,
    Thresholds limits,
    double trialMillis,
    Statement statement,
    Deadline deadline,
    OptionalLong settings,
    boolean remembersCancels) {

  /** Returns the estimate, for which a skipped call isn't planned. */
  Optional<Estimate> estimate() {
    return forecast.approximate();
  }

  /** Returns a digest of all that the call sends. Comments around a statement don't count. */
  long values() {
    long digest = settings.orElse(0);
    for (Query query : request.queries()) {
      boolean opaque = query.command().kind() == Kind.OPAQUE;
      digest = Digest.of(digest, opaque ? request.first().script().sql() : query.command().text());
      for (Parameter parameter : opaque ? request.first().parameters() : query.parameters()) {
        digest = parameter.digest(digest);
      }
    }
    return Digest.of(digest, request.maxRows());
  }

  /** Tells whether a rollback can undo all of it, and none of it is DDL or maintenance. */
  boolean isOnlyQueries() {
    for (Query query : request.queries()) {
      Effect effect = query.command().effect();
      boolean isQuery =
          query.command().kind() == Kind.QUERY || query.command().kind() == Kind.INDIRECT;
      if (isQuery ? effect == Effect.SCHEMA : effect != Effect.SETTING) {
        return false;
      }
    }
    return true;
  }
}
