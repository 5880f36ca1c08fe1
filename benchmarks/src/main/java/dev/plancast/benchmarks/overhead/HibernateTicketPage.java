package dev.plancast.benchmarks.overhead;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.sql.Connection;
import java.time.Instant;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.Transaction;
import org.hibernate.cfg.Configuration;
import org.jspecify.annotations.Nullable;

/** Runs the request through Hibernate, which writes the statements. */
final class HibernateTicketPage implements TicketPage, AutoCloseable {
  private final SessionFactory sessions =
      new Configuration()
          .addAnnotatedClasses(
              Ticket.class, Comment.class, Person.class, TimeEntry.class, TicketEvent.class)
          .setProperty("hibernate.boot.allow_jdbc_metadata_access", "false")
          .setProperty("jakarta.persistence.database-product-name", "PostgreSQL")
          .setProperty("jakarta.persistence.database-major-version", "15")
          .buildSessionFactory();

  @Override
  public long show(Connection connection, Ids ids) {
    try (Session session = sessions.withOptions().connection(connection).openSession()) {
      Transaction transaction = session.beginTransaction();
      long id = ids.ticket();
      long rows = session.find(Ticket.class, id) == null ? 0 : 1;
      rows +=
          list(
              session,
              "from Comment c join fetch c.author where c.ticket = :id order by c.created",
              id);
      rows += session.findMultiple(Person.class, ids.watchers()).size();
      rows +=
          session
              .createSelectionQuery("from Ticket where id < :id order by id desc", Ticket.class)
              .setParameter("id", id)
              .setMaxResults(20)
              .getResultList()
              .size();
      rows += list(session, "select count(*), sum(minutes) from TimeEntry where ticket = :id", id);
      rows +=
          list(
              session,
              "select e.kind, e.time from TicketEvent e where e.ticket = :id order by e.time",
              id);
      transaction.commit();
      return rows;
    }
  }

  @Override
  public void close() {
    sessions.close();
  }

  private static int list(Session session, String query, long id) {
    return session
        .createSelectionQuery(query, Object.class)
        .setParameter("id", id)
        .getResultList()
        .size();
  }

  @Entity(name = "Ticket")
  @Table(name = "tickets")
  static class Ticket {
    @Id long id;
    short priority;
    String title = "";

    @Column(name = "created_at")
    Instant created = Instant.EPOCH;
  }

  @Entity(name = "Comment")
  @Table(name = "comments")
  static class Comment {
    @Id long id;
    String body = "";

    @Column(name = "ticket_id")
    long ticket;

    @ManyToOne(fetch = FetchType.LAZY, optional = false)
    @JoinColumn(name = "author_id")
    @Nullable Person author;

    @Column(name = "created_at")
    Instant created = Instant.EPOCH;
  }

  @Entity(name = "Person")
  @Table(name = "users")
  static class Person {
    @Id long id;
    String email = "";
    String role = "";
  }

  @Entity(name = "TimeEntry")
  @Table(name = "time_entries")
  static class TimeEntry {
    @Id long id;
    int minutes;

    @Column(name = "ticket_id")
    long ticket;
  }

  /** The table has no key, so only its columns are ever selected, and never the entity. */
  @Entity(name = "TicketEvent")
  @Table(name = "events")
  static class TicketEvent {
    @Id
    @Column(name = "ticket_id")
    long ticket;

    String kind = "";

    @Column(name = "at")
    Instant time = Instant.EPOCH;
  }
}
