package dev.plancast.internal.session;

import java.time.Duration;
import java.util.function.Supplier;

/**
 * One database of one running server, and the owner of all that a JVM keeps about it: remembered
 * plans, learning, drift and the slots for heavy statements. All of that lives while a connection
 * to the database is open and for {@link #KEPT_AFTER_CLOSE} more, and then goes together. Threads
 * share it.
 */
public final class Database {

  /** An application without a pool would otherwise lose what it learned with each connection. */
  private static final Duration KEPT_AFTER_CLOSE = Duration.ofMinutes(15);

  private final String name;
  private final HeavySlots slots = new HeavySlots();
  private final OwnChanges changes = new OwnChanges();
  private final SettingsQueries settings = new SettingsQueries();
  private final Owner owner = new Owner();
  private final Retention retention = new Retention(this, KEPT_AFTER_CLOSE);

  Database(String name) {
    this.name = name;
  }

  /**
   * Returns this database's one object of a class, such as its plan cache, and makes it on first
   * use. The later stages keep their state here, and never in a static field.
   */
  public <T> T owned(Class<T> type, Supplier<T> maker) {
    return owner.owned(type, maker);
  }

  /** Starts the time for which the database is remembered without a connection. */
  public void keepAfterClose() {
    retention.renew();
  }

  /** Returns {@code host:port/database}, as the first connection reached it. */
  public String name() {
    return name;
  }

  public HeavySlots slots() {
    return slots;
  }

  public OwnChanges changes() {
    return changes;
  }

  Owner owner() {
    return owner;
  }

  SettingsQueries settings() {
    return settings;
  }
}
