package dev.plancast.spring.internal;

import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.dao.DataAccessException;
import org.springframework.orm.jpa.JpaDialect;
import org.springframework.orm.jpa.JpaTransactionManager;

/** Translates the refusal of a statement that JPA sends at commit, when it flushes. */
public final class CommitRefusals implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof JpaTransactionManager manager) {
      manager.setJpaDialect(
          (JpaDialect) Proxies.of(manager.getJpaDialect(), CommitRefusals::intercept));
    }
    return bean;
  }

  private static @Nullable Object intercept(MethodInvocation call) throws Throwable {
    DataAccessException refusal =
        call.getMethod().getName().equals("translateExceptionIfPossible")
                && call.getArguments()[0] instanceof RuntimeException failure
            ? Refusals.translate(failure)
            : null;
    return refusal != null ? refusal : call.proceed();
  }
}
