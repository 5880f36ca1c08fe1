package dev.plancast.benchmarks.tenants;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the tenants got in one or more turns. It goes between JVMs as a line. Threads share it. */
final class Turn {
  private final List<Double> othersMillis = new ArrayList<>();
  private long othersRefused;
  private double floodMillis;
  private long floodRuns;
  private long floodRefused;

  synchronized void otherAnswered(double millis) {
    othersMillis.add(millis);
  }

  synchronized void otherRefused() {
    othersRefused++;
  }

  synchronized void floodRan(double millis) {
    floodMillis += millis;
    floodRuns++;
  }

  synchronized void floodWasRefused() {
    floodRefused++;
  }

  synchronized String toLine() {
    return Stream.concat(
            Stream.of(othersRefused, floodMillis, floodRuns, floodRefused), othersMillis.stream())
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  synchronized void add(String line) {
    String[] fields = line.split(" ", -1);
    othersRefused += Long.parseLong(fields[0]);
    floodMillis += Double.parseDouble(fields[1]);
    floodRuns += Long.parseLong(fields[2]);
    floodRefused += Long.parseLong(fields[3]);
    Arrays.stream(fields).skip(4).map(Double::valueOf).forEach(othersMillis::add);
  }

  synchronized double p99() {
    return othersMillis.stream()
        .sorted()
        .toList()
        .get((int) Math.ceil(0.99 * othersMillis.size()) - 1);
  }

  synchronized long othersRefused() {
    return othersRefused;
  }

  synchronized double floodMillis() {
    return floodMillis;
  }

  synchronized long floodRuns() {
    return floodRuns;
  }

  synchronized long floodRefused() {
    return floodRefused;
  }
}
