package dev.plancast.benchmarks.pgjdbc;

import java.util.List;

/** A driver that the suite runs on. */
enum Side {
  PGJDBC,
  PLANCAST;

  List<String> jvmOptions() {
    return switch (this) {
      case PGJDBC -> List.of("-D" + Patches.PREFIX + "=jdbc:");
      // A limit that nothing meets has every statement planned and scored before it runs.
      case PLANCAST ->
          List.of(
              "-D" + Patches.PREFIX + "=jdbc:plancast:",
              "-Dplancast.rejectMillis=1000000000000000");
    };
  }
}
