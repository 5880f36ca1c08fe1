/** The {@code plancast.} options and the limits among them. Each stands once, in {@code Option}. */
package dev.plancast.internal.option;
