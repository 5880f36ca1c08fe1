package dev.plancast.internal.session;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Holds the later stages' state, one object of each class, for as long as it lives. Threads may
 * share one.
 */
public final class Owner {
  private final Map<Class<?>, Object> owned = new ConcurrentHashMap<>();

  /** Returns the one object of a class, such as a plan cache, and makes it on first use. */
  public <T> T owned(Class<T> type, Supplier<T> maker) {
    Object known = owned.get(type);
    if (known == null) {
      T made = maker.get();
      known = Objects.requireNonNullElse(owned.putIfAbsent(type, made), made);
    }
    return type.cast(known);
  }
}
