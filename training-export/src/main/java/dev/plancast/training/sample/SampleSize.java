package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Table;
import java.time.Duration;

/**
 * How large a database's samples may be. Immutable.
 *
 * @param rows the most rows of one table, since scoring a scan takes time in proportion to them
 * @param bytes the heap that all samples take, of which a file takes less than half
 */
record SampleSize(int rows, long bytes) {
  static final SampleSize DEFAULT = new SampleSize(500_000, 80_000_000);

  /** What a modest machine samples in a second. */
  private static final double BYTES_PER_SECOND = 1_000_000;

  private static final int MOST_TRIAL_ROWS = 2_000;
  private static final int LEAST_TRIAL_ROWS = 10;

  /**
   * With about 8 bytes to a value, this keeps the trial rows of all tables to half of the space.
   */
  private static final int BYTES_PER_TRIAL_VALUE = 16;

  /** Text compresses less than the rest, so it counts for more, to keep the file's size in step. */
  private static final double BYTES_PER_CHARACTER = 1.3;

  /** Returns about the heap of a column with so many rows, and distinct values of a mean length. */
  static double columnBytes(Table.Column column, double rows, double values, double length) {
    // A code is held in as few bits as number the values, and again bit by bit for searches.
    double codeBits = 2 * Math.ceil(Math.log(values + 1) / Math.log(2));
    return rows * codeBits / Byte.SIZE
        + values * (isText(column) ? Integer.BYTES + BYTES_PER_CHARACTER * length : Long.BYTES);
  }

  /** Tells whether a dictionary holds a column's values as text. */
  static boolean isText(Table.Column column) {
    return column.kind() != Table.Kind.NUMBER && column.kind() != Table.Kind.TIME;
  }

  /** Returns the size that there is time for. */
  SampleSize within(Duration time, double load) {
    return new SampleSize(
        rows, (long) Math.min((double) bytes, BYTES_PER_SECOND * load * time.toMillis() / 1000));
  }

  /** Returns how many rows to try of each table, given the columns of all. */
  int trialRows(long columns) {
    long affordable = bytes / BYTES_PER_TRIAL_VALUE / Math.max(1, columns);
    return (int) Math.min(Math.min(rows, MOST_TRIAL_ROWS), Math.max(LEAST_TRIAL_ROWS, affordable));
  }
}
