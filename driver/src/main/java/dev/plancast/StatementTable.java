package dev.plancast;

import dev.plancast.internal.observe.health.Health;
import dev.plancast.internal.observe.health.Problem;
import dev.plancast.internal.observe.monitor.Monitor;
import dev.plancast.internal.observe.monitor.MonitorReport;
import dev.plancast.internal.observe.monitor.TableExport;
import java.time.Instant;
import java.util.List;

/**
 * What each statement has cost this JVM, like {@code pg_stat_statements} with what only the client
 * knows. Connections with {@code plancast.monitor=true} fill it. It is bounded, and holds no
 * literals or bound values. Threads may share it.
 */
public final class StatementTable {
  private static final StatementTable INSTANCE = new StatementTable();

  private StatementTable() {}

  /** Returns the one table of the JVM. */
  public static StatementTable get() {
    return INSTANCE;
  }

  /** Returns when counting began, or was last reset. */
  public Instant since() {
    return Monitor.SHARED.since();
  }

  /** Returns the statements, those with the most real time first. */
  public List<StatementSummary> statements() {
    return List.copyOf(Monitor.SHARED.report().statements());
  }

  /** Returns what each of a range of limits would have refused. */
  public List<LimitSummary> limits() {
    return List.copyOf(Monitor.SHARED.report().limits());
  }

  /** Returns the latest drift that hasn't ended, the oldest first. */
  public List<Drift> drift() {
    return Monitor.SHARED.drift();
  }

  /** Returns the costliest statements, one on each line, fit for a log. */
  public String summary() {
    return Monitor.SHARED.report().summary();
  }

  /** Returns an HTML page that has no script and loads nothing. */
  public String page() {
    return Monitor.SHARED.fullReport().page();
  }

  /** Returns the table as JSON, for {@link #pageOf} or {@code plancast merge}. */
  public String export() {
    return TableExport.write(Monitor.SHARED.fullReport());
  }

  /**
   * Returns one page for the {@linkplain #export exports} of several JVMs.
   *
   * @throws IllegalArgumentException if there is none, or one of them is no export
   */
  public static String pageOf(List<String> exports) {
    if (exports.isEmpty()) {
      throw new IllegalArgumentException("There is no export to make a page of");
    }
    return MonitorReport.merge(exports.stream().map(TableExport::read).toList()).page();
  }

  /**
   * Returns each way in which this JVM's guard is degraded, as {@code reason: message}. This needs
   * no {@code plancast.monitor}, and is quick enough for a health check.
   */
  public List<String> problems() {
    return Health.problems().stream().map(Problem::toString).toList();
  }

  /** Forgets the statements. Drift is kept for as long as it lasts. */
  public void reset() {
    Monitor.SHARED.reset();
  }
}
