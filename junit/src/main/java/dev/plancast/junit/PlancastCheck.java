package dev.plancast.junit;

import dev.plancast.junit.internal.CheckExtension;
import dev.plancast.training.check.CheckLimits;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Fails a test whose statements would be too slow in production, as {@code plancast check} judges
 * them. The test must connect through plancast: by its Spring Boot starter, a {@code
 * jdbc:plancast:} URL or a {@code PlancastDataSource}. What its set-up and tear-down methods run
 * isn't checked.
 *
 * <p>On a method or a nested class, it replaces that of the class around it.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(CheckExtension.class)
public @interface PlancastCheck {
  /** The path of production's model file. */
  String model();

  /** The time at which a statement is too slow for its costliest values, or a loop is. */
  double maxMillis() default 100;

  /** The runs in one loop at which a statement is an N+1. */
  double maxRuns() default CheckLimits.USUAL_MAX_RUNS;

  /**
   * Paths of SQL scripts or folders of migrations. By default the test database's schema is read.
   */
  String[] schema() default {};

  /** Regular expressions. A statement is skipped if its text or its caller has a match. */
  String[] ignore() default {};
}
