package dev.plancast.spring;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import dev.plancast.MicrometerListener;
import dev.plancast.internal.observe.Origin;
import dev.plancast.spring.internal.CommitRefusals;
import dev.plancast.spring.internal.DataSourcePostProcessor;
import dev.plancast.spring.internal.EnabledCondition;
import dev.plancast.spring.internal.HealthIndicatorFactory;
import dev.plancast.spring.internal.HibernateRefusals;
import dev.plancast.spring.internal.JdbcRefusals;
import dev.plancast.spring.internal.PlancastEndpoint;
import dev.plancast.spring.internal.PlancastProperties;
import dev.plancast.spring.internal.PoolMetadataPostProcessor;
import dev.plancast.spring.internal.SpringOrigin;
import io.micrometer.core.instrument.binder.MeterBinder;
import jakarta.persistence.EntityManagerFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/** Puts plancast around each of the application's data sources, unless it is switched off. */
@AutoConfiguration
@ConditionalOnClass(name = "org.springframework.jdbc.core.JdbcTemplate")
@Conditional(EnabledCondition.class)
public class PlancastAutoConfiguration {
  PlancastAutoConfiguration() {}

  @Bean
  static DataSourcePostProcessor plancastDataSourcePostProcessor(
      ConfigurableEnvironment environment, BeanFactory beans) {
    PlancastProperties properties = PlancastProperties.read(environment, beans);
    Origin.askFirst(new SpringOrigin(properties));
    return new DataSourcePostProcessor(properties);
  }

  @Bean
  static JdbcRefusals plancastJdbcRefusals() {
    return new JdbcRefusals();
  }

  /** Comes last, because a listener or a policy may itself need the data source. */
  @Bean
  SmartInitializingSingleton plancastListenersAndPolicies(
      DataSourcePostProcessor dataSources,
      ObjectProvider<EstimateListener> listeners,
      ObjectProvider<AdmissionPolicy> policies) {
    return () -> {
      listeners.orderedStream().forEach(dataSources::addListener);
      dataSources.setPolicies(policies.orderedStream().toList());
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {
        "jakarta.persistence.EntityManagerFactory",
        "org.springframework.orm.jpa.JpaTransactionManager"
      })
  static class JpaConfiguration {
    @Bean
    static CommitRefusals plancastCommitRefusals() {
      return new CommitRefusals();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.hibernate.SessionFactory")
    static class HibernateConfiguration {
      @Bean
      SmartInitializingSingleton plancastHibernateRefusals(
          ObjectProvider<EntityManagerFactory> factories) {
        return () -> factories.forEach(HibernateRefusals::install);
      }
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.jdbc.metadata.DataSourcePoolMetadata")
  static class PoolMetadataConfiguration {
    @Bean
    static PoolMetadataPostProcessor plancastPoolMetadataPostProcessor() {
      return new PoolMetadataPostProcessor();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
  static class MetersConfiguration {
    @Bean
    @ConditionalOnMissingBean(MicrometerListener.class)
    MeterBinder plancastMeters(DataSourcePostProcessor dataSources) {
      return registry -> dataSources.addListener(new MicrometerListener(registry));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnProperty(name = "management.health.plancast.enabled", matchIfMissing = true)
  static class HealthConfiguration {
    @Bean("plancastHealthIndicator")
    @ConditionalOnClass(name = HealthIndicatorFactory.IN_BOOT_4)
    static HealthIndicatorFactory inBoot4() {
      return new HealthIndicatorFactory(HealthIndicatorFactory.IN_BOOT_4);
    }

    @Bean("plancastHealthIndicator")
    @ConditionalOnClass(name = HealthIndicatorFactory.IN_BOOT_3)
    static HealthIndicatorFactory inBoot3() {
      return new HealthIndicatorFactory(HealthIndicatorFactory.IN_BOOT_3);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
  static class EndpointConfiguration {
    @Bean
    @ConditionalOnAvailableEndpoint
    PlancastEndpoint plancastEndpoint() {
      return new PlancastEndpoint();
    }
  }
}
