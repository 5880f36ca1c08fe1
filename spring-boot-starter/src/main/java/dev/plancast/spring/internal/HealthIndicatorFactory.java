package dev.plancast.spring.internal;

import dev.plancast.StatementTable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;

/**
 * Makes the health indicator, by reflection because Spring Boot 3 and 4 keep its types in different
 * packages. {@code DEGRADED} is a status that Spring Boot doesn't rank, so it takes no application
 * out of service.
 */
public final class HealthIndicatorFactory implements FactoryBean<Object> {

  public static final String IN_BOOT_3 = "org.springframework.boot.actuate.health.HealthIndicator";
  public static final String IN_BOOT_4 =
      "org.springframework.boot.health.contributor.HealthIndicator";

  private final Class<?> indicator;

  /** Takes the name of the interface. */
  public HealthIndicatorFactory(String name) {
    this.indicator = ClassUtils.resolveClassName(name, getClass().getClassLoader());
  }

  @Override
  public Class<?> getObjectType() {
    return indicator;
  }

  @Override
  public Object getObject() {
    return Proxy.newProxyInstance(
        indicator.getClassLoader(),
        new Class<?>[] {indicator},
        (proxy, method, arguments) -> {
          if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
          }
          return switch (method.getName()) {
            case "health" -> health(method.getReturnType());
            case "equals" -> proxy == arguments[0];
            default -> method.invoke(this, arguments);
          };
        });
  }

  private static Object health(Class<?> type) throws ReflectiveOperationException {
    List<String> problems = StatementTable.get().problems();
    Object builder =
        type.getMethod("status", String.class).invoke(null, problems.isEmpty() ? "UP" : "DEGRADED");
    builder
        .getClass()
        .getMethod("withDetails", Map.class)
        .invoke(builder, Map.of("problems", problems));
    return builder.getClass().getMethod("build").invoke(builder);
  }
}
