package dev.plancast.examples.hikari;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.examples.Output;
import dev.plancast.examples.ShopDatabase;
import org.junit.jupiter.api.Test;

class GuardedReportsTest {

  @Test
  void refusesTheRunawayAndLetsAnExportThroughOnlyInItsBlock() throws Throwable {
    String url = ShopDatabase.filled().url();

    assertThat(Output.of(() -> GuardedReports.main(url)).printed())
        .satisfiesExactly(
            line -> assertThat(line).startsWith("Customers in Oslo: 5 rows, estimated at "),
            line ->
                assertThat(line)
                    .startsWith("Repeat purchases: ")
                    .contains("plancast.rejectMillis=2000", "The costliest step is"),
            line -> assertThat(line).startsWith("Nightly export: 30000 rows"),
            line ->
                assertThat(line)
                    .startsWith("Export by accident: ")
                    .contains("plancast.rejectRows=10000"));
  }
}
