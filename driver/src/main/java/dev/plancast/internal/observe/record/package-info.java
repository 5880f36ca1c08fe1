/** Writes executed statements to a file for {@code plancast train}. Start at {@code Recorder}. */
package dev.plancast.internal.observe.record;
