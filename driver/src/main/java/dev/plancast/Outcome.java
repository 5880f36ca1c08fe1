package dev.plancast;

import java.sql.SQLException;
import java.util.Optional;

/**
 * What really happened when a statement ran. Immutable.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface Outcome {

  /** Returns the time spent waiting for the server, the network included. */
  double millis();

  /** Returns the rows that the statement changed, or that the application read. */
  long rows();

  /** Tells whether {@link #rows} is the whole count: not so for a result that was left unread. */
  boolean complete();

  /** Returns the error that ended the statement, if one did. */
  Optional<SQLException> failure();
}
