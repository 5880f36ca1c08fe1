package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static io.opentelemetry.api.common.AttributeKey.doubleKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class TracingTest {
  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void aSpanDescribesItsCostliestStatementWithoutItsValues() throws SQLException {
    SpanData span = traced("", LOOKUP, "SELECT * FROM item WHERE kind <> 'secret'", LOOKUP);

    assertThat(span.getAttributes().get(stringKey("plancast.verdict"))).isEqualTo("allowed");
    assertThat(span.getAttributes().get(stringKey("plancast.statement"))).endsWith("kind <> ?");
    assertThat(span.getAttributes().get(doubleKey("plancast.rows"))).isBetween(1900.0, 2100.0);
    assertThat(span.getEvents()).isEmpty();
  }

  @Test
  void aLaterStatementDoesNotHideAGraverVerdict() throws SQLException {
    SpanData span =
        traced(
            "plancast.warnRows=500",
            "TABLE item",
            "SELECT count(*) FROM item a, item b WHERE a.id < 50");

    assertThat(span.getAttributes().get(stringKey("plancast.verdict"))).isEqualTo("warned");
    assertThat(span.getEvents())
        .singleElement()
        .extracting(event -> event.getAttributes().get(stringKey("plancast.reason")))
        .asString()
        .contains("plancast.warnRows=500");
  }

  @Test
  void itCanBeSwitchedOff() throws SQLException {
    assertThat(traced("plancast.tracing=false", LOOKUP).getAttributes().asMap()).isEmpty();
  }

  private static SpanData traced(String options, String... statements) throws SQLException {
    try (SdkTracerProvider provider = SdkTracerProvider.builder().build();
        Connection db = DB.connect(options)) {
      Span span = provider.get("shop").spanBuilder("request").startSpan();
      try (Scope current = span.makeCurrent()) {
        for (String sql : statements) {
          execute(db, sql);
        }
      }
      return ((ReadableSpan) span).toSpanData();
    }
  }
}
