package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A web request that shows one of helpdesk's tickets: six prepared statements in one transaction.
 * They are a lookup by key, children joined to their parents, a list of keys, a page along an
 * index, an aggregate over one parent's rows and a search of a partitioned table.
 */
interface TicketPage {
  /**
   * The values of one request.
   *
   * @param watchers the ids of five users
   */
  record Ids(long ticket, List<Long> watchers) {
    static Ids random(SplittableRandom random, long tickets, long users) {
      return new Ids(1 + random.nextLong(tickets), random.longs(5, 1, users + 1).boxed().toList());
    }
  }

  /** Runs the request, and returns how many rows it saw. */
  long show(Connection connection, Ids ids) throws SQLException;
}
