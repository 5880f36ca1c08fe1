package dev.plancast.internal.work;

import dev.plancast.internal.plan.WriteTarget;
import java.util.Map;

/**
 * What writing one row costs, in milliseconds. The prices are those of {@code benchmarks/run
 * write-prices}, which writes in bulk to cached tables on a server of its own.
 */
final class WritePrices {
  static final double NEW_ROW = 0.000_7;
  static final double OLD_ROW = 0.000_45;

  /** A foreign key is checked by a trigger that runs a query. */
  static final double KEY_CHECK = 0.005;

  /** Between an entry in order, at 0.9 microseconds, and one of text, at 3.7. */
  private static final double BTREE_ENTRY = 0.002;

  private static final Map<String, Double> OTHER_ENTRIES =
      Map.of("hash", 0.001_1, "brin", 0.000_1, "gist", 0.006, "spgist", 0.006);

  /** GIN has an entry for each trigram, word or element, so its price goes by a value's size. */
  private static final double GIN_BYTE = 0.000_5;

  private static final double UNKNOWN_BYTES = 100;

  /**
   * A trigger is taken to run one statement by key, and in the bad case one that reads many rows.
   */
  private static final double TRIGGER = 0.009;

  private static final double SLOW_TRIGGER = 1;

  private WritePrices() {}

  /** Returns the time of one row, for a node of this type. */
  static double ofRow(String write, WriteTarget target, Guesses guesses) {
    return switch (write) {
      case "Insert" -> NEW_ROW + entries(target);
      case "Delete" -> OLD_ROW;
      default -> {
        // A new version beside the old one needs no entries, if no indexed column changes.
        boolean inPlace =
            target.hasRoom()
                && target.indexes().stream().noneMatch(index -> target.mayChange(index.columns()));
        yield OLD_ROW + NEW_ROW + (inPlace ? guesses.between(0, entries(target)) : entries(target));
      }
    };
  }

  /** Returns the time of one row's triggers. Those of foreign keys only cost much for a new row. */
  static double ofTriggers(String write, WriteTarget target, Guesses guesses) {
    double millis = 0;
    for (WriteTarget.Trigger trigger : target.triggers()) {
      if (!trigger.firesOn(write)) {
        continue;
      }
      if (trigger.ofForeignKey()) {
        millis += write.equals("Insert") ? KEY_CHECK : 0;
      } else if (!write.equals("Update")
          || trigger.columns().isEmpty()
          || target.mayChange(trigger.columns())) {
        millis += guesses.between(TRIGGER, SLOW_TRIGGER);
      }
    }
    return millis;
  }

  private static double entries(WriteTarget target) {
    double millis = 0;
    for (WriteTarget.Index index : target.indexes()) {
      millis +=
          index.method().equals("gin")
              ? GIN_BYTE * (index.bytes() > 0 ? index.bytes() : UNKNOWN_BYTES)
              : OTHER_ENTRIES.getOrDefault(index.method(), BTREE_ENTRY);
    }
    return millis;
  }
}
