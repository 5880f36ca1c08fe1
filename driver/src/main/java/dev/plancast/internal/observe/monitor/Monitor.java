package dev.plancast.internal.observe.monitor;

import dev.plancast.Drift;
import dev.plancast.EstimateListener;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.model.Model;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The statement table, with the drift and the models that its page shows. Like pg_stat_statements,
 * it is one table for all databases, so that its size doesn't grow with their number. Threads may
 * share one.
 */
public final class Monitor implements EstimateListener {
  public static final Monitor SHARED = new Monitor(1_000);

  static final String OTHER_STATEMENTS = "(other statements)";

  /** Evicting several rows at once spreads the cost of sorting them all. */
  private static final int EVICTED_PERCENT = 10;

  private static final int MAX_DRIFT = 100;
  private static final int TEXT_ENTRY_BYTES = 200;
  private static final int TEXT_CACHE_BYTES = 4 << 20;

  private final int capacity;
  private final BoundedCache<String, String> texts = new BoundedCache<>(TEXT_CACHE_BYTES);
  private final Map<Key, TrackedStatement> statements = new ConcurrentHashMap<>();
  private final Deque<Drift> drift = new ArrayDeque<>();
  private final Map<String, Model> models = new ConcurrentHashMap<>();
  private TrackedStatement others = new TrackedStatement("", OTHER_STATEMENTS);
  private Instant since = Instant.now();

  private record Key(String database, String sql) {}

  Monitor(int capacity) {
    this.capacity = capacity;
  }

  /** Returns a statement's row, and makes room for it if it is new. */
  TrackedStatement find(String database, String maskedSql) {
    String sql = texts.get(maskedSql);
    if (sql == null) {
      sql = StatementText.of(maskedSql);
      texts.put(maskedSql, sql, TEXT_ENTRY_BYTES + 2L * (maskedSql.length() + sql.length()));
    }
    Key key = new Key(database, sql);
    TrackedStatement known = statements.get(key);
    return known != null ? known : add(key);
  }

  private synchronized TrackedStatement add(Key key) {
    if (statements.size() >= capacity && !statements.containsKey(key)) {
      evictCheapest();
    }
    return statements.computeIfAbsent(key, k -> new TrackedStatement(k.database, k.sql));
  }

  private void evictCheapest() {
    statements.entrySet().stream()
        .map(entry -> Map.entry(entry.getKey(), entry.getValue().decayWeight()))
        .sorted(Map.Entry.comparingByValue())
        .limit(Math.max(1, capacity * EVICTED_PERCENT / 100))
        .forEach(entry -> others.absorb(Objects.requireNonNull(statements.remove(entry.getKey()))));
  }

  /** Takes note of a model, under its value of {@code plancast.model}. */
  public void addModel(String name, Model model) {
    models.values().removeIf(Model::isUnloaded);
    models.put(name, model);
  }

  @Override
  public synchronized void onDrift(Drift change) {
    drift.addLast(change);
    if (drift.size() > MAX_DRIFT) {
      drift.removeFirst();
    }
  }

  public synchronized List<Drift> drift() {
    return List.copyOf(drift);
  }

  public synchronized Instant since() {
    return since;
  }

  public synchronized MonitorReport report() {
    List<StatementTotals> rows =
        Stream.concat(statements.values().stream(), Stream.of(others))
            .map(TrackedStatement::totals)
            .filter(row -> row.calls() > 0)
            .sorted(Comparator.comparingDouble(StatementTotals::millis).reversed())
            .toList();
    return new MonitorReport(since, Instant.now(), rows, drift());
  }

  /** May wait for a model that is still loading, and so takes no lock. */
  private List<ModelAge> modelAges() {
    return new TreeMap<>(models)
        .entrySet().stream()
            .filter(entry -> !entry.getValue().isUnloaded())
            .map(entry -> new ModelAge(entry.getKey(), entry.getValue().sampledAt()))
            .toList();
  }

  /** Returns the HTML page. */
  public String page() {
    return MonitorPage.render(report(), modelAges());
  }

  public synchronized void reset() {
    statements.clear();
    others = new TrackedStatement("", OTHER_STATEMENTS);
    since = Instant.now();
  }
}
