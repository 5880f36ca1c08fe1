package dev.plancast.internal.observe;

import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import io.opentelemetry.api.trace.Span;

/** The link to OpenTelemetry, which does nothing where the application lacks it. */
public final class Tracing {
  private static final boolean ON_CLASS_PATH =
      Tracing.class.getResource("/io/opentelemetry/api/trace/Span.class") != null;

  private Tracing() {}

  /** Tells whether the options and the class path both allow tracing. */
  public static boolean isOn(Options options) {
    return ON_CLASS_PATH && options.get(Option.TRACING);
  }

  /** Tells whether this thread has a span that wants an estimate. Tracing must be on. */
  public static boolean isRecording() {
    return Span.current().isRecording();
  }

  /** Returns the current span's trace, and its route or name where the span will tell. */
  static Origin origin() {
    return ON_CLASS_PATH ? SpanAttributes.origin() : Origin.UNKNOWN;
  }
}
