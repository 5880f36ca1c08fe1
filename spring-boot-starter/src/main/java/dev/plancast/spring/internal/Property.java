package dev.plancast.spring.internal;

import dev.plancast.internal.option.Option;
import java.sql.DriverPropertyInfo;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One {@code plancast.*} property. Immutable.
 *
 * @param key the name as the driver spells it, in camel case
 * @param choices every value, where there are few
 */
record Property(String key, String defaultValue, String description, List<String> choices) {
  private static final List<String> FLAG = List.of("true", "false");

  static final Property ENABLED =
      new Property("plancast.enabled", "true", "Put plancast around the data sources.", FLAG);
  static final Property GUARD_MIGRATIONS =
      new Property(
          "plancast.guardMigrations",
          "false",
          "Judge the statements of Flyway, Liquibase and spring.sql.init too.",
          FLAG);
  static final Property EXCLUDED_DATA_SOURCES =
      new Property(
          "plancast.excludedDataSources",
          "",
          "The names of DataSource beans to leave alone, separated by commas.",
          List.of());

  /** Where the starter's defaults differ from the driver's. */
  static final Map<String, String> STARTER_DEFAULTS =
      Map.of(Option.MONITOR.key(), "true", Option.LOG_REFUSALS.key(), "true");

  /** The driver's options. */
  static final List<Property> OPTIONS = Option.ALL.stream().map(Property::of).toList();

  static final List<Property> ALL =
      Stream.concat(Stream.of(ENABLED, GUARD_MIGRATIONS, EXCLUDED_DATA_SOURCES), OPTIONS.stream())
          .toList();

  private static Property of(Option<?> option) {
    DriverPropertyInfo info = option.describe(STARTER_DEFAULTS);
    return new Property(
        info.name,
        info.value,
        info.description,
        info.choices == null ? List.of() : List.of(info.choices));
  }

  /** Returns the name in Spring Boot's canonical form, such as {@code plancast.reject-millis}. */
  String name() {
    return key.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  boolean isFlag() {
    return choices.equals(FLAG);
  }
}
