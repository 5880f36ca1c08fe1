package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.Datasets;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The {@link TicketPage} as applications with different habits send it, on a copy of helpdesk that
 * has row policies.
 */
final class TenantRequests implements AutoCloseable {
  static final int REQUESTS_A_TURN = 10;

  private static final String COPY = "helpdesk_policies";
  private static final int INSERTS = 20;

  /**
   * Tables without a tenant of their own go by their ticket's. The owner, a superuser, passes them
   * all.
   */
  private static final String POLICIES =
      """
      DO $$ DECLARE name text; BEGIN
        IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'plancast_tenant') THEN
          CREATE ROLE plancast_tenant;
        END IF;
        GRANT SELECT ON ALL TABLES IN SCHEMA public TO plancast_tenant;
        FOREACH name IN ARRAY '{tickets,users,events,comments,time_entries}'::text[] LOOP
          EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', name);
          EXECUTE format('CREATE POLICY own ON %s USING (%s)', name,
            CASE WHEN name IN ('comments', 'time_entries')
              THEN 'EXISTS (SELECT FROM tickets t WHERE t.id = ticket_id)'
              ELSE 'tenant_id = current_setting(''app.org'')::int' END);
        END LOOP;
      END $$""";

  private static final int TICKETS_A_TENANT = 100;

  private static final String TICKETS =
      "SELECT n.id, t.id FROM tenants n, LATERAL (SELECT id FROM tickets WHERE tenant_id = n.id ORDER BY status LIMIT "
          + TICKETS_A_TENANT
          + ") t";

  enum Habit {
    NONE,
    SET_CONFIG,
    POLICIES,
    BATCH
  }

  private record Ticket(int tenant, long id) {}

  private final Habit habit;
  private final Connection plain;
  private final List<Ticket> tickets = new ArrayList<>();
  private final long users;

  TenantRequests(Datasets datasets, Habit habit) throws SQLException {
    this.habit = habit;
    boolean isNew = datasets.copy("helpdesk", COPY);
    this.plain = DriverManager.getConnection(datasets.url(COPY));
    try (Statement statement = plain.createStatement()) {
      if (isNew) {
        statement.execute(POLICIES);
      }
      for (ResultSet rows = statement.executeQuery(TICKETS); rows.next(); ) {
        tickets.add(new Ticket(rows.getInt(1), rows.getLong(2)));
      }
      users = RequestBenchmark.lastId(plain, "users");
      if (habit == Habit.POLICIES) {
        statement.execute("SET ROLE plancast_tenant");
      }
    }
    plain.setAutoCommit(false);
  }

  Race.Turn turnOf(Contender contender)
      throws IOException, ReflectiveOperationException, SQLException {
    TicketPage page = Contender.freshCopy(JdbcTicketPage.class, TicketPage.class);
    Connection connection = contender.wrapper().around(plain);
    if (habit == Habit.POLICIES && !contender.options().isEmpty()) {
      // The page has a bound for each tenant, which takes a plan or two.
      for (int i = 0; i < tickets.size(); i += TICKETS_A_TENANT / 2) {
        show(page, connection, tickets.get(i), new SplittableRandom(i));
      }
    }
    return seed -> {
      SplittableRandom random = new SplittableRandom(seed);
      long rows = 0;
      for (int i = 0; i < REQUESTS_A_TURN; i++) {
        rows += show(page, connection, tickets.get(random.nextInt(tickets.size())), random);
      }
      return rows;
    };
  }

  private long show(TicketPage page, Connection connection, Ticket ticket, SplittableRandom random)
      throws SQLException {
    begin(connection, ticket);
    return page.show(
        connection, new TicketPage.Ids(ticket.id, random.longs(5, 1, users + 1).boxed().toList()));
  }

  private void begin(Connection connection, Ticket ticket) throws SQLException {
    if (habit == Habit.BATCH) {
      try (PreparedStatement insert =
          connection.prepareStatement(
              "INSERT INTO time_entries (ticket_id, user_id, minutes, billable, day) VALUES (?, 1, ?, true, current_date)")) {
        for (int i = 0; i < INSERTS; i++) {
          // Entries for the shown ticket would make each later contender count more of them.
          insert.setLong(1, 1 + ticket.id / 2);
          insert.setInt(2, i);
          insert.addBatch();
        }
        insert.executeBatch();
      }
    } else if (habit != Habit.NONE) {
      try (PreparedStatement set =
          connection.prepareStatement("SELECT set_config('app.org', ?, true)")) {
        set.setString(1, Integer.toString(ticket.tenant));
        set.execute();
      }
    }
  }

  @Override
  public void close() throws SQLException {
    plain.close();
  }
}
