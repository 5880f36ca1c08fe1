package dev.plancast.examples.spring;

import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Reads purchases. Threads may share it. */
@Repository
public class Purchases {

  private final JdbcClient jdbc;

  Purchases(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** Returns a few rows for one city, and most of the table for another. */
  public List<Integer> totalsIn(String city) {
    return jdbc.sql(
            "SELECT p.total FROM purchase p JOIN customer c ON c.id = p.customer_id WHERE c.city = ?")
        .param(city)
        .query(Integer.class)
        .list();
  }
}
