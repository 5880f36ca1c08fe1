package dev.plancast.training.workload;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StatementDrawTest {

  @Test
  void commonShapeDoesNotCrowdOutRareOnes() {
    StatementDraw draw = new StatementDraw(20);
    for (int i = 0; i < 20_000; i++) {
      draw.add(
          "SELECT * FROM t1 WHERE id IN (" + i + ", -1".repeat(i % 9) + ") OR a = 'x" + i + "'");
      if (i % 2000 == 0) {
        draw.add("SELECT * FROM \"report " + (char) ('a' + i / 2000) + "\"");
      }
    }
    assertThat(draw.statements()).hasSize(20).filteredOn(sql -> sql.contains("report")).hasSize(10);
  }
}
