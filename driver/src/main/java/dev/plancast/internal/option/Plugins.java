package dev.plancast.internal.option;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Makes the objects whose classes an option names: one of each class, for all connections. */
public final class Plugins {

  // A ClassValue, unlike a map, lets an application's class loader be collected.
  private static final ClassValue<AtomicReference<Object>> INSTANCES =
      new ClassValue<>() {
        @Override
        protected AtomicReference<Object> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  private Plugins() {}

  public static <T> List<T> load(Options options, Option<String> option, Class<T> kind)
      throws SQLException {
    List<T> plugins = new ArrayList<>();
    for (String name : options.get(option).split(",", -1)) {
      if (!name.isBlank()) {
        plugins.add(load(option.key() + " names " + name.strip(), name.strip(), kind));
      }
    }
    return plugins;
  }

  private static <T> T load(String subject, String name, Class<T> kind) throws SQLException {
    try {
      Class<?> type = find(name);
      if (!kind.isAssignableFrom(type)) {
        throw Options.invalid(subject + ", which doesn't implement " + kind.getName());
      }
      AtomicReference<Object> instance = INSTANCES.get(type);
      synchronized (instance) {
        Object plugin = instance.get();
        if (plugin == null) {
          plugin = type.getConstructor().newInstance();
          instance.set(plugin);
        }
        return kind.cast(plugin);
      }
    } catch (ClassNotFoundException e) {
      throw Options.invalid(subject + ", which isn't on the class path");
    } catch (NoSuchMethodException | IllegalAccessException | InstantiationException e) {
      throw Options.invalid(subject + ", which must be public and take no constructor arguments");
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      SQLException failure = Options.invalid(subject + ", which failed to start: " + cause);
      failure.initCause(cause);
      throw failure;
    }
  }

  /** Finds a class without initializing it, so that one of the wrong kind runs no code. */
  private static Class<?> find(String name) throws ClassNotFoundException {
    try {
      return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      return Class.forName(name, false, Plugins.class.getClassLoader());
    }
  }
}
