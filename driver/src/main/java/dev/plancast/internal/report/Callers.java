package dev.plancast.internal.report;

import java.util.List;
import java.util.Optional;

/** Finds the application's own frame beneath the pools, proxies and frameworks. */
public final class Callers {

  private static final List<String> PLUMBING =
      List.of(
          "dev.plancast.internal.",
          "java.",
          "javax.",
          "jakarta.",
          "jdk.",
          "sun.",
          "com.sun.",
          "kotlin.",
          "scala.",
          "com.zaxxer.",
          "com.mchange.",
          "com.p6spy.",
          "com.querydsl.",
          "io.agroal.",
          "io.micrometer.",
          "io.opentelemetry.",
          "net.ttddyy.",
          "org.apache.",
          "org.eclipse.persistence.",
          "org.flywaydb.",
          "org.hibernate.",
          "org.jdbi.",
          "org.jooq.",
          "org.mybatis.",
          "org.springframework.");

  private Callers() {}

  public static Optional<StackTraceElement> find() {
    return StackWalker.getInstance()
        .walk(frames -> frames.filter(frame -> isApplication(frame.getClassName())).findFirst())
        .map(StackWalker.StackFrame::toStackTraceElement);
  }

  private static boolean isApplication(String name) {
    boolean generated = name.contains("$$") || name.contains("Proxy$") || name.contains("$Proxy");
    return !generated && PLUMBING.stream().noneMatch(name::startsWith);
  }
}
