package dev.plancast.spring.internal;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Reads the switch. Spring Boot's own condition would take a misspelt value for "off". */
public final class EnabledCondition implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    return PlancastProperties.isEnabled(context.getEnvironment());
  }
}
