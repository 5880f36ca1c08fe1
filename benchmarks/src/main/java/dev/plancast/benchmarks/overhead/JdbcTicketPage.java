package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Runs the request on plain JDBC, preparing each statement anew as an ORM does. */
final class JdbcTicketPage implements TicketPage {
  private static final String TICKET =
      "SELECT id, tenant_id, project_id, status, priority, title, created_at"
          + " FROM tickets WHERE id = ?";
  private static final String COMMENTS =
      "SELECT c.id, c.body, c.created_at, u.email FROM comments c"
          + " JOIN users u ON u.id = c.author_id WHERE c.ticket_id = ? ORDER BY c.created_at";
  private static final String WATCHERS =
      "SELECT id, email, role FROM users WHERE id IN (?, ?, ?, ?, ?)";
  private static final String EARLIER =
      "SELECT id, title, status FROM tickets WHERE id < ? ORDER BY id DESC LIMIT 20";
  private static final String MINUTES =
      "SELECT count(*), sum(minutes) FROM time_entries WHERE ticket_id = ?";
  private static final String EVENTS =
      "SELECT kind, at, actor_id FROM events WHERE ticket_id = ? ORDER BY at";

  @Override
  public long show(Connection connection, Ids ids) throws SQLException {
    List<Long> ticket = List.of(ids.ticket());
    long rows =
        query(connection, TICKET, ticket)
            + query(connection, COMMENTS, ticket)
            + query(connection, WATCHERS, ids.watchers())
            + query(connection, EARLIER, ticket)
            + query(connection, MINUTES, ticket)
            + query(connection, EVENTS, ticket);
    connection.commit();
    return rows;
  }

  private static long query(Connection connection, String sql, List<Long> values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.size(); i++) {
        statement.setLong(i + 1, values.get(i));
      }
      long rows = 0;
      try (ResultSet result = statement.executeQuery()) {
        for (; result.next(); rows++) {
          result.getObject(1);
          result.getObject(2);
        }
      }
      return rows;
    }
  }
}
