package dev.plancast.spring.internal;

import dev.plancast.internal.option.Option;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * The application's {@code plancast.*} properties. Immutable.
 *
 * @param options the driver's options, under the driver's names
 */
public record PlancastProperties(
    Map<String, String> options, boolean guardMigrations, List<String> excludedDataSources) {
  private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("plancast");

  static boolean isEnabled(Environment environment) {
    return flag(Binder.get(environment), Property.ENABLED);
  }

  /** Reads the properties by Spring Boot's rules for names. The driver checks their values. */
  public static PlancastProperties read(ConfigurableEnvironment environment, BeanFactory beans) {
    rejectUnknownNames(environment);
    Binder binder = Binder.get(environment);
    Map<String, String> options = new HashMap<>(Property.STARTER_DEFAULTS);
    if (AutoConfigurationPackages.has(beans)) {
      List<String> packages = AutoConfigurationPackages.get(beans);
      options.put(Option.CALLER_PACKAGES.key(), String.join(",", packages));
    }
    for (Property option : Property.OPTIONS) {
      text(binder, option).ifPresent(value -> options.put(option.key(), value));
    }
    return new PlancastProperties(
        Map.copyOf(options),
        flag(binder, Property.GUARD_MIGRATIONS),
        list(binder, Property.EXCLUDED_DATA_SOURCES).orElse(List.of()));
  }

  private static Optional<String> text(Binder binder, Property property) {
    if (property.isFlag()) {
      return binder.bind(property.name(), String.class).isBound()
          ? Optional.of(String.valueOf(flag(binder, property)))
          : Optional.empty();
    }
    // YAML reads a bare "off" as false.
    return Optional.ofNullable(binder.bind(property.name(), String.class).orElse(null))
        .map(text -> text.equals("false") ? "off" : text)
        .or(() -> list(binder, property).map(items -> String.join(",", items)));
  }

  private static Optional<List<String>> list(Binder binder, Property property) {
    return Optional.ofNullable(
        binder.bind(property.name(), Bindable.listOf(String.class)).orElse(null));
  }

  private static boolean flag(Binder binder, Property property) {
    try {
      return binder
          .bind(property.name(), Boolean.class)
          .orElseGet(() -> Boolean.parseBoolean(property.defaultValue()));
    } catch (BindException e) {
      String text = binder.bind(property.name(), String.class).orElse("");
      throw new InvalidPropertyException(
          property.name() + " must be true or false, not '" + text + "'");
    }
  }

  /** A misspelt limit would otherwise leave the application unguarded without a word. */
  private static void rejectUnknownNames(ConfigurableEnvironment environment) {
    List<ConfigurationPropertyName> known =
        Property.ALL.stream().map(it -> ConfigurationPropertyName.of(it.name())).toList();
    for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
      if (source instanceof IterableConfigurationPropertySource names) {
        for (ConfigurationPropertyName name : names.filter(PREFIX::isAncestorOf)) {
          ConfigurationPropertyName property =
              name.isLastElementIndexed() ? name.chop(name.getNumberOfElements() - 1) : name;
          if (!known.contains(property) && !mayBelongToOthers(source, name)) {
            throw new InvalidPropertyException(
                "Unknown property "
                    + name
                    + ". The properties are "
                    + Property.ALL.stream().map(Property::name).collect(Collectors.joining(", ")));
          }
        }
      }
    }
  }

  /** Such as PLANCAST_HOME, or a system property with a second dot, which the driver ignores. */
  private static boolean mayBelongToOthers(
      ConfigurationPropertySource source, ConfigurationPropertyName name) {
    return source.getUnderlyingSource() instanceof PropertySource<?> origin
        && (origin instanceof SystemEnvironmentPropertySource
            || (origin.getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME)
                && name.getNumberOfElements() > 2));
  }
}
