/**
 * The guard stage: compares a forecast with the limits in force, and allows, warns, queues or
 * refuses. A new limit is one constant of {@code option.Limit}.
 */
package dev.plancast.internal.guard;
