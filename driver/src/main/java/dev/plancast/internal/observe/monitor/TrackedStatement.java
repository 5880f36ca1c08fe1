package dev.plancast.internal.observe.monitor;

import dev.plancast.Estimate;
import dev.plancast.Verdict;
import dev.plancast.internal.guard.SqlFingerprint;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.monitor.CandidateLimit.Comparison;
import dev.plancast.internal.observe.monitor.StatementTotals.Repeats;
import dev.plancast.internal.observe.monitor.StatementTotals.Surprise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The running totals of one row of the statement table. Threads may share one. */
final class TrackedStatement {
  private static final Verdict[] VERDICTS = Verdict.values();
  static final int MAX_CALLERS = 5;
  private static final int MAX_TAGS = 8;
  private static final int MAX_VALUES_OF_A_TAG = 3;
  private static final int MAX_TAG_LENGTH = 100;
  private static final int MAX_REASON_LENGTH = 1_000;

  /** These differ for every request, and say nothing about the statement. */
  private static final Set<String> TRACE_TAGS = Set.of("traceparent", "tracestate");

  /**
   * No join replaces these: an ORM asks for a key before each insert, and sets a tenant before each
   * transaction.
   */
  private static final Pattern REPEATS_BY_DESIGN =
      Pattern.compile(
          "(?i)(select|values) ?\\(?(pg_catalog\\.)?(nextval|currval|lastval|set_config) ?\\(");

  /** A refused statement takes no time, but is worth as much room as one that took this long. */
  private static final double REFUSAL_WEIGHT_MILLIS = 1_000;

  /** As in pg_stat_statements, each eviction makes earlier use count for a little less. */
  private static final double WEIGHT_DECAY = 0.99;

  private final String database;
  private final SqlFingerprint fingerprint;
  private final boolean repeatsByDesign;
  private final long[] verdicts = new long[VERDICTS.length];
  private final Map<String, Set<String>> tags = new LinkedHashMap<>();
  private final List<String> callers = new ArrayList<>();
  private final Map<CandidateLimit, LimitTotals> limits = new HashMap<>();
  private long calls;
  private long runs;
  private long failures;
  private double millis;
  private double maxMillis;
  private long rows;
  private long estimatedRuns;
  private double estimatedMillis;
  private double estimatedRows;
  private double weight;
  private String refusalReason = "";
  private String refusalPlan = "";
  private String origin = "";
  private Surprise worstSurprise = Surprise.NONE;
  private Repeats repeats = Repeats.NONE;

  TrackedStatement(String database, SqlFingerprint fingerprint) {
    this.database = database;
    this.fingerprint = fingerprint;
    this.repeatsByDesign = REPEATS_BY_DESIGN.matcher(fingerprint.text()).lookingAt();
  }

  String sql() {
    return fingerprint.text();
  }

  boolean repeatsByDesign() {
    return repeatsByDesign;
  }

  /** Counts a call, and returns how many there have been. */
  @SuppressWarnings("EnumOrdinal") // The array never leaves this class.
  synchronized long addCall(Verdict verdict, Map<String, String> callTags) {
    verdicts[verdict.ordinal()]++;
    if (!callTags.isEmpty()) {
      callTags.forEach(this::addTag);
    }
    return ++calls;
  }

  /**
   * Counts as refused a call that was counted with another verdict, unless the table was reset
   * since.
   */
  @SuppressWarnings("EnumOrdinal") // The array never leaves this class.
  synchronized void turnIntoRefusal(Verdict earlier) {
    if (verdicts[earlier.ordinal()] > 0) {
      verdicts[earlier.ordinal()]--;
      verdicts[Verdict.REJECTED.ordinal()]++;
    }
  }

  /** Takes note of a refusal, real or in a dry run. */
  synchronized void addRefusal(String reason, String plan) {
    refusalPlan = plan;
    refusalReason = cut(reason, MAX_REASON_LENGTH);
    weight += REFUSAL_WEIGHT_MILLIS;
  }

  synchronized void addOrigin(String latest) {
    origin = latest.isEmpty() ? origin : cut(latest, MAX_REASON_LENGTH);
  }

  synchronized void addCaller(String caller) {
    if (callers.size() < MAX_CALLERS && !callers.contains(caller)) {
      callers.add(caller);
    }
  }

  /** Puts first the line behind a slow or refused call, which may be the rarest of all. */
  synchronized void addCostlyCaller(String caller) {
    callers.remove(caller);
    callers.add(0, caller);
    if (callers.size() > MAX_CALLERS) {
      callers.remove(MAX_CALLERS);
    }
  }

  synchronized void addRun(@Nullable Estimate estimate, MeasuredOutcome outcome) {
    runs++;
    failures += outcome.failure().isPresent() ? 1 : 0;
    millis += outcome.millis();
    maxMillis = Math.max(maxMillis, outcome.millis());
    rows += outcome.rows();
    weight += outcome.millis();
    if (estimate == null) {
      return;
    }
    estimatedRuns++;
    estimatedMillis += estimate.millis();
    estimatedRows += estimate.rows();
    // A run that was cut short can show only that its estimate was too low.
    boolean comparable = outcome.finished() || outcome.millis() > estimate.millis();
    double factor = Surprise.factor(estimate.millis(), outcome.millis());
    if (comparable && factor >= Surprise.LEAST_FACTOR && factor > worstSurprise.factor()) {
      worstSurprise = new Surprise(estimate.millis(), outcome.millis());
    }
  }

  synchronized void tryLimits(Comparison call) {
    for (CandidateLimit limit : CandidateLimit.ALL) {
      LimitTotals result = limit.judge(call);
      if (result != null) {
        limits.merge(limit, result, LimitTotals::plus);
      }
    }
  }

  /**
   * Counts a call that is at least the {@link RepeatCounter#N_PLUS_ONE}th of its loan, and tells
   * whether it shows the statement's first N+1.
   */
  synchronized boolean addRepeat(int callsInLoan) {
    boolean isFirst = repeats.loans() == 0;
    boolean isNewLoan = callsInLoan == RepeatCounter.N_PLUS_ONE || isFirst;
    repeats =
        new Repeats(
            repeats.loans() + (isNewLoan ? 1 : 0),
            repeats.calls() + (isNewLoan ? callsInLoan : 1),
            Math.max(repeats.most(), callsInLoan),
            repeats.after(),
            repeats.caller());
    return isFirst;
  }

  synchronized void explainRepeats(String after, String caller) {
    repeats = new Repeats(repeats.loans(), repeats.calls(), repeats.most(), after, caller);
  }

  /** Decays and returns the weight. The rows with the least are evicted first. */
  synchronized double decayWeight() {
    weight *= WEIGHT_DECAY;
    return weight;
  }

  synchronized StatementTotals totals() {
    Map<Verdict, Long> byVerdict = new EnumMap<>(Verdict.class);
    for (int i = 0; i < verdicts.length; i++) {
      if (verdicts[i] > 0) {
        byVerdict.put(VERDICTS[i], verdicts[i]);
      }
    }
    Map<String, List<String>> tagValues = new LinkedHashMap<>();
    tags.forEach((tag, values) -> tagValues.put(tag, List.copyOf(values)));
    return new StatementTotals(
        database,
        fingerprint.text(),
        fingerprint.id(),
        calls,
        Collections.unmodifiableMap(byVerdict),
        runs,
        failures,
        millis,
        maxMillis,
        rows,
        estimatedRuns,
        estimatedMillis,
        estimatedRows,
        Collections.unmodifiableMap(tagValues),
        List.copyOf(callers),
        refusalReason,
        refusalPlan,
        origin,
        worstSurprise,
        repeats,
        CandidateLimit.ALL.stream().map(limits::get).filter(Objects::nonNull).toList());
  }

  private void addTag(String tag, String value) {
    Set<String> values = tags.get(tag);
    if (values == null && tags.size() < MAX_TAGS && !TRACE_TAGS.contains(tag)) {
      values = tags.computeIfAbsent(cut(tag, MAX_TAG_LENGTH), name -> new LinkedHashSet<>());
    }
    if (values != null && values.size() < MAX_VALUES_OF_A_TAG) {
      values.add(cut(value, MAX_TAG_LENGTH));
    }
  }

  private static String cut(String text, int length) {
    return MessageText.withoutMiddle(text, length);
  }
}
