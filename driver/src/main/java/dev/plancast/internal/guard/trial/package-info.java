/**
 * Limits on a statement's real time: {@code cancelMillis}, and {@code rejectMillis} under {@code
 * plancast.trial}. Both cancel alike and share one history. A trial is also undone, and so ends as
 * a refusal.
 */
package dev.plancast.internal.guard.trial;
