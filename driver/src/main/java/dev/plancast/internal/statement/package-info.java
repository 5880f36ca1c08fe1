/**
 * What the application sent: a text read into a {@code Script} of commands, and those with their
 * values as a {@code Request}. It never asks the server.
 */
package dev.plancast.internal.statement;
