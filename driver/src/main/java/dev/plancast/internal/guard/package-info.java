/**
 * The guard stage: compares a forecast with the limits in force, and allows, warns, queues or
 * refuses. A new limit is named in {@code option.Limit} and compared in {@code Guard}.
 */
package dev.plancast.internal.guard;
