/**
 * The server's side of a connection, which every stage uses. {@code Probe} sends plancast's own
 * queries and leaves no trace, {@code Deadline} cancels them, and {@code SessionState} knows which
 * sessions plan alike. {@code Database} owns all that connections to one database share.
 */
package dev.plancast.internal.session;
