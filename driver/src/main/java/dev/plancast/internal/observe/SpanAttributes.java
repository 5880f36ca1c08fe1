package dev.plancast.internal.observe;

import dev.plancast.Estimate;
import dev.plancast.Execution;
import dev.plancast.Verdict;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.session.Database;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Puts the estimate and the verdict on OpenTelemetry's current span. A span may cover many
 * statements, and then its attributes describe the one with the gravest verdict or, of those, the
 * highest estimate. Only an application that has OpenTelemetry may load this class.
 */
public final class SpanAttributes implements Observer {
  /** The statement that this thread last put on a span. */
  private static final ThreadLocal<@Nullable Described> DESCRIBED = new ThreadLocal<>();

  private record Described(String spanId, Verdict verdict, double millis) {
    boolean outranks(Described other) {
      int order = verdict.compareTo(other.verdict);
      return spanId.equals(other.spanId) && (order > 0 || (order == 0 && millis >= other.millis));
    }
  }

  @Override
  public void onVerdict(Database database, JudgedRequest execution) {
    Span span = Span.current();
    if (!span.isRecording()) {
      return;
    }
    Estimate estimate = execution.approximateEstimate().orElse(null);
    Verdict verdict = execution.verdict();
    Described next =
        new Described(
            span.getSpanContext().getSpanId(), verdict, estimate == null ? 0 : estimate.millis());
    Described earlier = DESCRIBED.get();
    if (earlier == null || !earlier.outranks(next)) {
      DESCRIBED.set(next);
      span.setAllAttributes(attributes(execution, estimate));
    }
    if (verdict != Verdict.ALLOWED) {
      span.addEvent(
          "plancast.verdict",
          attributes(execution, estimate).toBuilder()
              .put("plancast.reason", execution.reason().orElse(""))
              .build());
    }
  }

  @Override
  public void onStop(Database database, JudgedRequest refused, Verdict earlier) {
    onVerdict(database, refused);
  }

  @Override
  public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {}

  static Origin origin() {
    Span span = Span.current();
    return span.getSpanContext().isValid()
        ? new Origin(nameOf(span), span.getSpanContext().getTraceId())
        : Origin.UNKNOWN;
  }

  /** Only the SDK's spans can be read, and an application with an agent has only the API. */
  private static String nameOf(Span span) {
    try {
      Class<?> readable =
          Class.forName(
              "io.opentelemetry.sdk.trace.ReadableSpan", false, span.getClass().getClassLoader());
      return readable.isInstance(span)
          ? String.valueOf(readable.getMethod("getName").invoke(span))
          : "";
    } catch (ReflectiveOperationException noSdk) {
      return "";
    }
  }

  /** A span can't lose an attribute, so a statement without an estimate must overwrite each. */
  private static Attributes attributes(Execution execution, @Nullable Estimate estimate) {
    return Attributes.builder()
        .put("plancast.verdict", execution.verdict().name().toLowerCase(Locale.ROOT))
        .put("plancast.statement", MessageText.oneLine(execution.maskedSql()))
        .put("plancast.source", estimate == null ? "none" : estimate.source().toString())
        .put("plancast.millis", estimate == null ? 0 : estimate.millis())
        .put("plancast.millis_low", estimate == null ? 0 : estimate.millisLow())
        .put("plancast.millis_high", estimate == null ? 0 : estimate.millisHigh())
        .put("plancast.rows", estimate == null ? 0 : estimate.rows())
        .build();
  }
}
