package dev.plancast.spring.internal;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import dev.plancast.PlancastDataSource;
import dev.plancast.internal.option.Option;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/**
 * Replaces each data source with a proxy of the same class, whose connections are guarded. All
 * other calls reach the pool, so its settings, metrics and health check work as before.
 */
public final class DataSourcePostProcessor implements BeanPostProcessor, Ordered, DisposableBean {
  private final PlancastProperties properties;
  private final Migrations migrations = new Migrations();
  private final List<PlancastDataSource> wrappers = new ArrayList<>();
  private final List<EstimateListener> listeners = new ArrayList<>();
  private @Nullable AdmissionPolicy policy;

  /** The proxies that were made, and the data sources that are to have none. */
  private final Set<DataSource> settled =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

  /** A router's connection comes through its own proxy, and first through that of its target. */
  private static final ThreadLocal<@Nullable WeakReference<Connection>> LAST_HANDED_OUT =
      new ThreadLocal<>();

  /** Checks the properties and opens the model, so that a mistake stops the start. */
  public DataSourcePostProcessor(PlancastProperties properties) {
    this.properties = properties;
    try {
      configured(new PlancastDataSource()).validate();
    } catch (SQLException e) {
      throw new InvalidPropertyException(e);
    }
  }

  public synchronized void addListener(EstimateListener listener) {
    listeners.add(listener);
    wrappers.forEach(wrapper -> wrapper.addListener(listener));
  }

  /** Asks the policies in order, until one objects. */
  public synchronized void setPolicies(List<AdmissionPolicy> policies) {
    if (policies.isEmpty()) {
      return;
    }
    if (!properties.options().getOrDefault(Option.POLICY.key(), "").isBlank()) {
      throw new InvalidPropertyException(
          "plancast.policy would be ignored, because there are AdmissionPolicy beans:"
              + " make that class a bean too");
    }
    policy =
        execution ->
            policies.stream().flatMap(each -> each.objection(execution).stream()).findFirst();
    wrappers.forEach(wrapper -> wrapper.setPolicy(policy));
  }

  /** Comes early, so that wrappers for tracing or lazy connections lie outside plancast. */
  @Override
  public int getOrder() {
    return Ordered.HIGHEST_PRECEDENCE;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (!properties.guardMigrations()) {
      migrations.beforeInitialization(bean);
    }
    return bean;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof DataSource source)) {
      return properties.guardMigrations() ? bean : migrations.afterInitialization(bean);
    }
    if (properties.excludedDataSources().contains(name)) {
      settled.add(source);
    }
    return guarded(source);
  }

  @Override
  public synchronized void destroy() throws SQLException {
    for (PlancastDataSource wrapper : wrappers) {
      wrapper.close();
    }
  }

  private synchronized PlancastDataSource configured(PlancastDataSource wrapper) {
    wrapper.setOptions(properties.options());
    listeners.forEach(wrapper::addListener);
    wrapper.setPolicy(policy);
    wrappers.add(wrapper);
    return wrapper;
  }

  private DataSource guarded(DataSource source) {
    if (settled.contains(source)
        || source instanceof PlancastDataSource
        || source instanceof ScopedObject) {
      return source;
    }
    // These two hand out stand-ins, and looking at one would make it fetch its real connection.
    if (source instanceof LazyConnectionDataSourceProxy
        || source instanceof TransactionAwareDataSourceProxy) {
      DelegatingDataSource outer = (DelegatingDataSource) source;
      Optional.ofNullable(outer.getTargetDataSource())
          .map(this::guarded)
          .ifPresent(outer::setTargetDataSource);
      return source;
    }
    // The wrapper borrows from it to look for a lock wait, and must not close it with itself.
    PlancastDataSource wrapper =
        configured(new PlancastDataSource(new DelegatingDataSource(source)));
    DataSource proxy = (DataSource) Proxies.of(source, call -> intercept(call, wrapper));
    settled.add(proxy);
    return proxy;
  }

  @SuppressWarnings("ReferenceEquality") // It matters whether it is the very same connection.
  private @Nullable Object intercept(MethodInvocation call, PlancastDataSource wrapper)
      throws Throwable {
    Object result = call.proceed();
    if (!(result instanceof Connection connection) || migrations.inProgress()) {
      return result;
    }
    WeakReference<Connection> last = LAST_HANDED_OUT.get();
    if ((last != null && last.get() == connection) || !isPostgres(connection)) {
      return connection;
    }
    Connection guarded = wrapper.wrap(connection);
    LAST_HANDED_OUT.set(new WeakReference<>(guarded));
    return guarded;
  }

  private static boolean isPostgres(Connection connection) {
    try {
      return connection.isWrapperFor(PGConnection.class);
    } catch (SQLException e) {
      // Some drivers of other databases don't implement the question.
      return false;
    }
  }
}
