package dev.plancast.spring.internal;

import javax.sql.DataSource;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.jdbc.metadata.DataSourcePoolMetadataProvider;

/** Shows Spring Boot's pool meters the pool itself. They read a field, which a proxy lacks. */
public final class PoolMetadataPostProcessor implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof DataSourcePoolMetadataProvider provider)) {
      return bean;
    }
    return Proxies.of(
        provider,
        call -> {
          Object[] arguments = call.getArguments();
          if (arguments.length == 1
              && arguments[0] instanceof DataSource source
              && AopProxyUtils.getSingletonTarget(source) instanceof DataSource pool) {
            arguments[0] = pool;
          }
          return call.proceed();
        });
  }
}
