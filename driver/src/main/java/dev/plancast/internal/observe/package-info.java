/**
 * The last stage: times a running request, and tells listeners, the cost log and each {@code
 * Observer} of its verdict and its outcome.
 */
package dev.plancast.internal.observe;
