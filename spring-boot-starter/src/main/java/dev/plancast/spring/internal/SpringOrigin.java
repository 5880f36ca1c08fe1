package dev.plancast.spring.internal;

import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.Origin;
import dev.plancast.internal.option.Option;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.MDC;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Tells the driver which route or job this thread is running, and in which trace. Immutable. */
public final class SpringOrigin implements Supplier<Origin> {

  private static final boolean HAS_WEB =
      isPresent("org.springframework.web.context.request.RequestContextHolder");
  private static final boolean HAS_MDC = isPresent("org.slf4j.MDC");

  /** The route's pattern, unlike its path, holds no value. */
  private static final String PATTERN =
      "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";

  /** The classes that call an application's jobs and listeners of messages. */
  private static final Set<String> JOB_RUNNERS =
      Set.of(
          "org.springframework.scheduling.support.ScheduledMethodRunnable",
          "org.springframework.aop.interceptor.AsyncExecutionInterceptor",
          "org.springframework.messaging.handler.invocation.InvocableHandlerMethod",
          "org.quartz.core.JobRunShell");

  private final Callers callers;

  public SpringOrigin(PlancastProperties properties) {
    String packages = properties.options().getOrDefault(Option.CALLER_PACKAGES.key(), "");
    this.callers =
        Callers.of(
            Stream.of(packages.split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList());
  }

  @Override
  public Origin get() {
    Optional<String> route = HAS_WEB ? route() : Optional.empty();
    // Micrometer Tracing puts it there, for Brave and for OpenTelemetry.
    String trace = HAS_MDC ? MDC.get("traceId") : null;
    return new Origin(route.or(this::job).orElse(""), trace == null ? "" : trace);
  }

  private static Optional<String> route() {
    try {
      return Optional.ofNullable(RequestContextHolder.getRequestAttributes())
          .map(request -> request.getAttribute(PATTERN, RequestAttributes.SCOPE_REQUEST))
          .map(Object::toString);
    } catch (IllegalStateException requestHasEnded) {
      return Optional.empty();
    }
  }

  private Optional<String> job() {
    return callers
        .calledBy(JOB_RUNNERS)
        .map(
            frame ->
                "job "
                    + ClassUtils.getShortName(frame.getClassName())
                    + "."
                    + frame.getMethodName());
  }

  private static boolean isPresent(String name) {
    return ClassUtils.isPresent(name, SpringOrigin.class.getClassLoader());
  }
}
