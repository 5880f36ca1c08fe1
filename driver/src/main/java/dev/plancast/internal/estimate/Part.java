package dev.plancast.internal.estimate;

import dev.plancast.internal.request.Query;

/**
 * One planned statement of a request. Immutable.
 *
 * @param runs how many of the request's statements it stands for: more than 1 only in a batch
 */
public record Part(Query query, Planning planning, double runs) {

  Part plus(double moreRuns) {
    return new Part(query, planning, runs + moreRuns);
  }
}
