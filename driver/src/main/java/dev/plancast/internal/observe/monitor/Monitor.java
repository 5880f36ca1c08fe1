package dev.plancast.internal.observe.monitor;

import dev.plancast.Drift;
import dev.plancast.internal.guard.SqlFingerprint;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.observe.health.Health;
import dev.plancast.internal.observe.health.Problem;
import dev.plancast.internal.observe.learn.DriftReporter;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The statement table, with the drift and the models that its page shows. Like pg_stat_statements,
 * it is one table for all databases, so that its size doesn't grow with their number. Threads may
 * share one.
 */
public final class Monitor {
  public static final Monitor SHARED = new Monitor(1_000);

  static final String OTHER_STATEMENTS = "(other statements)";

  /** Evicting several rows at once spreads the cost of sorting them all. */
  private static final int EVICTED_PERCENT = 10;

  private static final int MAX_DRIFT = 100;

  private final int capacity;

  private final Map<Key, TrackedStatement> statements = new ConcurrentHashMap<>();

  private final Map<String, Model> models = new ConcurrentHashMap<>();
  private StatementTotals others = noOthers();
  private Instant since = Instant.now();
  private final String jvm = UUID.randomUUID().toString();

  private record Key(String database, String fingerprint) {}

  Monitor(int capacity) {
    this.capacity = capacity;
  }

  /** Returns a statement's row, and makes room for it if it is new. */
  TrackedStatement find(String database, String maskedSql) {
    SqlFingerprint fingerprint = SqlFingerprint.of(maskedSql);
    Key key = new Key(database, fingerprint.id());
    TrackedStatement known = statements.get(key);
    return known != null ? known : add(key, fingerprint);
  }

  private synchronized TrackedStatement add(Key key, SqlFingerprint fingerprint) {
    if (statements.size() >= capacity && !statements.containsKey(key)) {
      evictCheapest();
    }
    return statements.computeIfAbsent(key, k -> new TrackedStatement(k.database, fingerprint));
  }

  private void evictCheapest() {
    statements.entrySet().stream()
        .map(entry -> Map.entry(entry.getKey(), entry.getValue().decayWeight()))
        .sorted(Map.Entry.comparingByValue())
        .limit(Math.max(1, capacity * EVICTED_PERCENT / 100))
        .forEach(
            entry ->
                others =
                    others.plus(
                        Objects.requireNonNull(statements.remove(entry.getKey())).totals().sums()));
  }

  private static StatementTotals noOthers() {
    return new TrackedStatement("", new SqlFingerprint(OTHER_STATEMENTS, "")).totals();
  }

  /** Takes note of a model, under its value of {@code plancast.model}. */
  public void addModel(String name, Model model) {
    models.values().removeIf(Model::isUnloaded);
    models.put(name, model);
  }

  /** Returns the latest drift that hasn't ended. */
  public List<Drift> drift() {
    List<Drift> all = DriftReporter.current(false);
    return all.subList(Math.max(0, all.size() - MAX_DRIFT), all.size());
  }

  public synchronized Instant since() {
    return since;
  }

  public synchronized MonitorReport report() {
    List<StatementTotals> rows =
        Stream.concat(statements.values().stream().map(TrackedStatement::totals), Stream.of(others))
            .filter(row -> row.calls() > 0)
            .sorted(Comparator.comparingDouble(StatementTotals::millis).reversed())
            .toList();
    return new MonitorReport(List.of(jvm), since, Instant.now(), rows, List.of(), List.of());
  }

  /**
   * Adds what the page says of the models and of health. It may wait for a model, and so takes no
   * lock.
   */
  public MonitorReport fullReport() {
    MonitorReport table = report();
    Stream<String> ages =
        new TreeMap<>(models)
            .entrySet().stream()
                .filter(entry -> !entry.getValue().isUnloaded())
                .map(
                    entry ->
                        new ModelAge(entry.getKey(), entry.getValue().sampledAt())
                            .describe(table.until()));
    return new MonitorReport(
        table.jvms(),
        table.since(),
        table.until(),
        table.statements(),
        Stream.concat(ages, drift().stream().map(Drift::message)).toList(),
        Health.problems().stream().map(Problem::message).toList());
  }

  public synchronized void reset() {
    statements.clear();
    others = noOthers();
    since = Instant.now();
  }
}
