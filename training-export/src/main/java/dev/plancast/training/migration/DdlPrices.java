package dev.plancast.training.migration;

import dev.plancast.training.migration.Relations.Relation;
import dev.plancast.training.statistics.PlannerStatistics.Size;

/**
 * Prices the work of DDL, which no label shows because training only reads. The prices are round
 * figures in microseconds, for cached tables on the machine of the migration benchmark.
 */
final class DdlPrices {
  /** Disks, memory for sorting and parallel workers make about this much difference either way. */
  private static final double SPREAD = 3;

  /** A change of the catalog alone. */
  static final Millis CATALOG = millis(1000);

  private static final double READ_ROW = 0.06;
  private static final double READ_PAGE = 2;
  private static final double WRITTEN_ROW = 0.4;
  private static final double WRITTEN_PAGE = 25;
  private static final double SORTED_WORD = 0.25;
  private static final double SORTED_VALUE = 0.6;
  private static final double COLLATED_TEXT = 1.5;
  private static final double HASH_ENTRY = 1.2;
  private static final double BRIN_ROW = 0.06;
  private static final double GIST_ENTRY = 8;
  private static final double GIN_ROW = 4;

  /** The work of GIN is in its keys, of which its size is the best measure. */
  private static final double GIN_PAGE = 1200;

  private DdlPrices() {}

  static Millis scan(Size table) {
    return millis(READ_ROW * table.rows() + READ_PAGE * table.pages());
  }

  /** Returns the time to write rows as a new table, without reading them or building indexes. */
  static Millis write(double rows, double pages) {
    return millis(WRITTEN_ROW * rows + WRITTEN_PAGE * pages);
  }

  /** Returns the time to build an index, without reading its table. */
  static Millis build(Relation index, Size size) {
    double each =
        switch (index.method()) {
          case "btree" ->
              index.collated() ? COLLATED_TEXT : index.computed() ? SORTED_VALUE : SORTED_WORD;
          case "hash" -> HASH_ENTRY;
          case "brin" -> BRIN_ROW;
          case "gin" -> GIN_ROW;
          default -> GIST_ENTRY;
        };
    double page = index.method().equals("gin") ? GIN_PAGE : WRITTEN_PAGE;
    return millis(each * size.rows() + page * size.pages());
  }

  private static Millis millis(double micros) {
    double millis = micros / 1000;
    return new Millis(millis, millis / SPREAD, millis * SPREAD);
  }
}
