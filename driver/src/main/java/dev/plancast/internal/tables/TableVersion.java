package dev.plancast.internal.tables;

import java.util.List;

/**
 * The little that must be read of a table to tell whether it has changed. Immutable.
 *
 * @param definition a digest that changes with DDL and with ANALYZE
 * @param pages the length of its file, and of each partition's, or none if a lock hid them
 */
public record TableVersion(String definition, List<Long> pages) {
  /** Less growth is well within a bound's margins, and hardly moves an estimate. */
  static final double GROWTH = 1.25;

  /** Tells whether a table that is now as given can still stand for this version. */
  boolean holdsFor(TableVersion now) {
    if (!definition.equals(now.definition)) {
      return false;
    }
    for (int i = 0; i < now.pages.size(); i++) {
      if (i >= pages.size() || (double) now.pages.get(i) > GROWTH * (double) pages.get(i)) {
        return false;
      }
    }
    return true;
  }
}
