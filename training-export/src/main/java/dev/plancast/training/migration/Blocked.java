package dev.plancast.training.migration;

import java.util.Locale;

/** What an application can't do to a table while a lock lasts, from the least. */
public enum Blocked {
  NOTHING,
  WRITES_TO_ITS_ROWS,
  WRITES,
  READS_AND_WRITES;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
