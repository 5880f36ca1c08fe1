package dev.plancast;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The typed way in: {@code connection.unwrap(EstimatingConnection.class)}.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface EstimatingConnection extends Connection {

  /**
   * Plans a statement afresh and estimates it. Nothing runs, no limit applies, and a failure leaves
   * the transaction usable.
   *
   * @param values one for each placeholder, as {@code setObject} takes them
   * @throws SQLException the server's own error if it can't plan the statement, or state {@code
   *     54L02} if the statement is of a kind that has no plan
   */
  Estimate estimate(String sql, @Nullable Object... values) throws SQLException;

  /**
   * Scores many plans in one call, without asking the server, and answers in their order.
   *
   * @param plans each the output of one {@code EXPLAIN (FORMAT JSON)}
   */
  List<Estimate> estimatePlans(List<String> plans) throws SQLException;

  /** Returns the estimate of this borrower's latest statement, if it had one. */
  Optional<Estimate> lastEstimate();

  /** Adds a listener, which hears this connection until it goes back to its pool. */
  void addListener(EstimateListener listener);
}
