package dev.plancast.spring.internal;

import java.util.Set;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Knows when a thread is running a migration. Threads may share one. */
final class Migrations {
  private static final String FLYWAY = "org.flywaydb.core.Flyway";

  /** Beans that migrate while they are initialized. They are named, since all are optional. */
  private static final Set<String> MIGRATORS =
      Set.of(
          FLYWAY,
          "liquibase.integration.spring.SpringLiquibase",
          "liquibase.integration.spring.MultiTenantSpringLiquibase",
          "org.springframework.boot.sql.init.AbstractScriptDatabaseInitializer");

  private final ThreadLocal<Integer> depth = ThreadLocal.withInitial(() -> 0);

  boolean inProgress() {
    return depth.get() > 0;
  }

  void beforeInitialization(Object bean) {
    if (isA(bean, MIGRATORS)) {
      depth.set(depth.get() + 1);
    }
  }

  /** Returns the bean to use. Flyway migrates later, whenever it is called, so it gets a proxy. */
  Object afterInitialization(Object bean) {
    // The product of a factory bean comes here without having been initialized.
    if (isA(bean, MIGRATORS) && inProgress()) {
      depth.set(depth.get() - 1);
    }
    return isA(bean, Set.of(FLYWAY)) ? Proxies.of(bean, this::migrate) : bean;
  }

  private @Nullable Object migrate(MethodInvocation call) throws Throwable {
    int before = depth.get();
    depth.set(before + 1);
    try {
      return call.proceed();
    } finally {
      depth.set(before);
    }
  }

  private static boolean isA(Object bean, Set<String> classNames) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      if (classNames.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }
}
