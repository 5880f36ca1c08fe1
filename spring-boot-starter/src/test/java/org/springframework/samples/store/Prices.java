package org.springframework.samples.store;

import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Repository;

/** A repository whose template is no bean. */
@Repository
public class Prices {
  private final JdbcTemplate jdbc;

  Prices(DataSource source) {
    this.jdbc = new JdbcTemplate(source);
  }

  public List<Integer> all() {
    return jdbc.queryForList("SELECT price FROM item", Integer.class);
  }
}
