package dev.plancast.examples.tracker;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * A task tracker whose tests pass on ten rows. A branch of it has three mistakes that only
 * production's size shows: see {@link SlowTracker}.
 */
public class Tracker {
  final JdbcTemplate jdbc;

  public Tracker(DataSource database) {
    jdbc = new JdbcTemplate(database);
  }

  public List<Integer> noteLengths(int task) {
    return jdbc.query("SELECT words FROM note WHERE task_id = ?", (row, i) -> row.getInt(1), task);
  }

  public List<Integer> urgentTasks(int tenant) {
    return jdbc.query(
        "SELECT id FROM task WHERE tenant_id = ? ORDER BY priority, id LIMIT 20",
        (row, i) -> row.getInt(1),
        tenant);
  }

  /** Tells for each tenant's name whether it has any task. */
  public Map<String, Boolean> activeTenants() {
    Map<String, Boolean> active = new TreeMap<>();
    jdbc.query(
        """
        SELECT name, first.id IS NOT NULL FROM tenant
        LEFT JOIN LATERAL (SELECT id FROM task WHERE tenant_id = tenant.id
                           ORDER BY priority LIMIT 1) first ON true""",
        row -> {
          active.put(row.getString(1), row.getBoolean(2));
        });
    return active;
  }
}
