package dev.plancast.examples.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.junit.PlancastCheck;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * The tracker's own tests. With the annotation, each also fails if it would be slow in production.
 */
@EnabledOnOs({OS.LINUX, OS.MAC})
@PlancastCheck(model = TenRows.MODEL, maxMillis = 30)
class TrackerTest {
  private static final Tracker MENDED = new Tracker(TenRows.create("", "tracker"));

  Tracker tracker = MENDED;

  @Test
  void taskHasItsNotes() {
    assertThat(tracker.noteLengths(1)).containsExactlyInAnyOrder(12, 30);
  }

  @Test
  void urgentTasksComeFirst() {
    assertThat(tracker.urgentTasks(1)).containsExactly(2, 3, 1);
  }

  @Test
  void tenantWithoutTasksIsNotActive() {
    assertThat(tracker.activeTenants())
        .isEqualTo(Map.of("Acme", true, "Birch", true, "Cedar", false));
  }
}
