package dev.plancast.spring.internal;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Has Spring Boot report a bad property in two lines, in place of a stack trace. */
final class InvalidPropertyAnalyzer extends AbstractFailureAnalyzer<InvalidPropertyException> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, InvalidPropertyException cause) {
    return new FailureAnalysis(
        cause.getMessage(), "Correct the property, or set plancast.enabled=false.", cause);
  }
}
