package dev.plancast.benchmarks.hunt;

import static dev.plancast.benchmarks.data.MarkdownTable.number;

import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import dev.plancast.PlancastDataSource;
import dev.plancast.benchmarks.data.DryRun;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.observe.JudgedRequest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the statements that the driver would leave unplanned on a worst case that is below their
 * truth. Nothing is run. For one thread.
 */
final class BoundCheck implements EstimateListener {

  /** A statement gets its worst case when it is planned for the second time. */
  private static final int EXECUTIONS = 3;

  private final List<String> broken = new ArrayList<>();
  private int bounded;
  private Optional<Forecast.Most> latest = Optional.empty();

  void check(String url, Map<String, String> options, List<Finding> findings) throws SQLException {
    try (Connection plain = DriverManager.getConnection(url)) {
      plain.setReadOnly(true);
      PlancastDataSource source = new PlancastDataSource(DryRun.sourceOf(plain));
      options.forEach(source::setOption);
      source.setOption("warnMillis", Long.toString(Long.MAX_VALUE / 2));
      source.setOption("rememberSeconds", "3600");
      Connection driver = source.getConnection();
      driver.unwrap(EstimatingConnection.class).addListener(this);
      for (Finding finding : findings) {
        latest = Optional.empty();
        for (int i = 0; i < EXECUTIONS && latest.isEmpty(); i++) {
          try (Statement statement = driver.createStatement()) {
            statement.setEscapeProcessing(false);
            // A comment of its own keeps it from being answered by the plan of the same text.
            statement.execute("/* " + i + " */ " + finding.run().sql());
          }
        }
        latest.ifPresent(most -> compare(most, finding));
      }
    }
  }

  private void compare(Forecast.Most most, Finding finding) {
    bounded++;
    if (finding.millis() > Math.max(Finding.FLOOR_MILLIS, most.millis())) {
      broken.add(
          finding.name() + ": " + number(most.millis()) + " ms for " + number(finding.millis()));
    } else if (finding.truth().finished() && finding.rows() > Math.ceil(most.rows())) {
      broken.add(
          finding.name() + ": " + number(most.rows()) + " rows for " + number(finding.rows()));
    }
  }

  /** Prints what it found, and tells whether every bound held. */
  boolean print() {
    System.out.printf("%nBounds below the truth: %d of %d%n", broken.size(), bounded);
    broken.forEach(line -> System.out.println("- " + line));
    return broken.isEmpty();
  }

  @Override
  public void onEstimate(Execution execution) {
    latest = ((JudgedRequest) execution).forecast().worstCase();
  }

  @Override
  public boolean acceptsApproximateEstimates() {
    return true;
  }
}
