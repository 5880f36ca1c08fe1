package dev.plancast.internal.session;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;

/** Finds the JVM's one {@link Database} for a server's {@link ServerTraits#identity}. */
final class Databases {
  /** Weak, because a database is kept by its sessions and by its {@link Retention}. */
  private static final Map<String, WeakReference<Database>> KNOWN = new HashMap<>();

  private Databases() {}

  static synchronized Database find(String identity, String name) {
    WeakReference<Database> reference = KNOWN.get(identity);
    Database database = reference == null ? null : reference.get();
    if (database == null) {
      KNOWN.values().removeIf(other -> other.get() == null);
      database = new Database(name);
      KNOWN.put(identity, new WeakReference<>(database));
    }
    return database;
  }
}
