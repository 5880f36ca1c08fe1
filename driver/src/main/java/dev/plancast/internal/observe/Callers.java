package dev.plancast.internal.observe;

import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the application's own frame beneath the pools, proxies and frameworks. Immutable. */
public final class Callers {

  private static final List<String> OWN =
      List.of("dev.plancast.internal.", "dev.plancast.spring.internal.");

  /** Where the application names no packages, its frame is the first outside these. */
  private static final List<String> LIBRARIES =
      List.of(
          "com.fasterxml.",
          "com.github.mustachejava.",
          "com.intellij.",
          "com.mchange.",
          "com.p6spy.",
          "com.querydsl.",
          "com.samskivert.mustache.",
          "com.sun.",
          "com.zaxxer.",
          "freemarker.",
          "io.agroal.",
          "io.micrometer.",
          "io.opentelemetry.",
          "io.undertow.",
          "jakarta.",
          "java.",
          "javax.",
          "jdk.",
          "kotlin.",
          "liquibase.",
          "net.ttddyy.",
          "org.apache.",
          "org.attoparser.",
          "org.eclipse.jetty.",
          "org.eclipse.persistence.",
          "org.flywaydb.",
          "org.gradle.",
          "org.hibernate.",
          "org.jdbi.",
          "org.jooq.",
          "org.junit.",
          "org.mybatis.",
          "org.springframework.",
          "org.testng.",
          "org.thymeleaf.",
          "scala.",
          "sun.",
          "tools.jackson.",
          "worker.org.gradle.");

  private final List<String> prefixes;

  private Callers(List<String> prefixes) {
    this.prefixes = prefixes;
  }

  public static Callers of(Options options) {
    return of(options.get(Option.CALLER_PACKAGES));
  }

  public static Callers of(List<String> packages) {
    return new Callers(packages.stream().map(name -> name + ".").toList());
  }

  /** Tells whether the application has named its packages. */
  public boolean knowsPackages() {
    return !prefixes.isEmpty();
  }

  /** Returns the innermost frame of the application on this thread's stack. */
  public Optional<StackTraceElement> find() {
    return StackWalker.getInstance()
        .walk(frames -> frames.filter(frame -> isApplication(frame.getClassName())).findFirst())
        .map(StackWalker.StackFrame::toStackTraceElement);
  }

  /**
   * Returns the application's frame that a class, such as a scheduler's, has called on this thread.
   */
  public Optional<StackTraceElement> calledBy(Set<String> classNames) {
    StackTraceElement outermost = null;
    for (StackTraceElement frame : Thread.currentThread().getStackTrace()) {
      if (classNames.contains(frame.getClassName())) {
        return Optional.ofNullable(outermost);
      }
      outermost = isApplication(frame.getClassName()) ? frame : outermost;
    }
    return Optional.empty();
  }

  /** Returns all of the application's frames on this thread's stack, the innermost first. */
  public List<StackTraceElement> findAll() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .filter(frame -> isApplication(frame.getClassName()))
                    .map(StackWalker.StackFrame::toStackTraceElement)
                    .toList());
  }

  /** Writes a frame without the class loader and module, which say nothing to its author. */
  public static String describe(StackTraceElement frame) {
    return new StackTraceElement(
            frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber())
        .toString();
  }

  private boolean isApplication(String name) {
    boolean inPackages = knowsPackages() ? isIn(prefixes, name) : !isIn(LIBRARIES, name);
    return inPackages && !isIn(OWN, name) && !isGenerated(name);
  }

  private static boolean isGenerated(String name) {
    return name.contains("$$")
        || name.contains("Proxy$")
        || name.contains("$Proxy")
        || name.contains("$HibernateProxy");
  }

  private static boolean isIn(List<String> packages, String name) {
    for (String prefix : packages) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
