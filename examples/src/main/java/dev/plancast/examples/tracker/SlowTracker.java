package dev.plancast.examples.tracker;

import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;

/**
 * The tracker on a branch, before its migration {@code tracker/mend}. The branch has dropped the
 * index that {@link #noteLengths} needs, has none for the order of {@link #urgentTasks}, which only
 * the largest tenant feels, and runs a statement for each tenant.
 */
public final class SlowTracker extends Tracker {
  public SlowTracker(DataSource database) {
    super(database);
  }

  @Override
  public Map<String, Boolean> activeTenants() {
    Map<String, Boolean> active = new TreeMap<>();
    for (Map<String, Object> tenant : jdbc.queryForList("SELECT id, name FROM tenant")) {
      String sql = "SELECT id FROM task WHERE tenant_id = ? LIMIT 1";
      active.put(
          String.valueOf(tenant.get("name")), !jdbc.queryForList(sql, tenant.get("id")).isEmpty());
    }
    return active;
  }
}
