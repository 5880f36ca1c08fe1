package dev.plancast.spring.internal;

import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;

/** Makes proxies that can stand in wherever the application expects the object itself. */
final class Proxies {
  private Proxies() {}

  /** The proxy is of the object's own class, unless that can't be extended. */
  static Object of(Object target, MethodInterceptor interceptor) {
    ProxyFactory factory = new ProxyFactory(target);
    factory.setProxyTargetClass(!AopUtils.isAopProxy(target) && isExtensible(target.getClass()));
    factory.addAdvice(interceptor);
    return factory.getProxy(target.getClass().getClassLoader());
  }

  /** A final method would run on the proxy, whose fields are all unset. */
  private static boolean isExtensible(Class<?> type) {
    return !Modifier.isFinal(type.getModifiers())
        && Stream.of(type.getMethods())
            .filter(method -> method.getDeclaringClass() != Object.class)
            .map(method -> method.getModifiers())
            .noneMatch(modifiers -> Modifier.isFinal(modifiers) && !Modifier.isStatic(modifiers));
  }
}
