package dev.plancast.training.database;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.zip.Deflater;

/**
 * How large a database's samples may be. Immutable.
 *
 * @param rows the most rows of one table
 */
record SampleSize(int rows, long zippedBytes, long heapBytes) {

  /** As many rows as ANALYZE reads. */
  static final SampleSize DEFAULT = new SampleSize(30_000, 12_000_000, 50_000_000);

  static final SampleSize GLANCE = new SampleSize(500, DEFAULT.zippedBytes, DEFAULT.heapBytes);

  /** What rows may take. Key counts have the rest. */
  private static final double ROWS_SHARE = 0.8;

  /** A dictionary shrinks more slowly than its rows, so a cut aims a little low. */
  private static final double MARGIN = 0.95;

  private static final int HEAP_PER_ZIPPED_BYTE = 4;
  private static final int MIN_ROWS = 10;
  private static final int LEAST_BYTES_PER_VALUE = 3;

  /** Returns the cap that could hold at best, given each table's rows and sampled columns. */
  int firstCap(double[] tableRows, int[] columns) {
    return largestCap(
        rows,
        cap -> {
          double values = 0;
          for (int i = 0; i < columns.length; i++) {
            values += Math.min(tableRows[i], cap) * columns[i];
          }
          return values * LEAST_BYTES_PER_VALUE / heapBytes;
        });
  }

  /** Shortens the longest samples until all fit, and returns the cap that then holds. */
  int fit(List<TableSample> samples, int cap) {
    int lowered = cap;
    while (lowered > MIN_ROWS && share(samples) > ROWS_SHARE) {
      double[] heap = samples.stream().mapToDouble(TableSample::heapBytes).toArray();
      double[] zipped = samples.stream().mapToDouble(SampleSize::zipped).toArray();
      int next =
          largestCap(
              lowered - 1,
              it ->
                  Math.max(
                      bytesAt(samples, heap, it) / heapBytes,
                      bytesAt(samples, zipped, it) / zippedBytes));
      samples.replaceAll(sample -> sample.prefix(next));
      lowered = next;
    }
    return lowered;
  }

  /** Returns the zipped bytes that these samples leave for key counts. */
  long left(List<TableSample> samples) {
    long heap = heapBytes - samples.stream().mapToLong(TableSample::heapBytes).sum();
    long zipped = zippedBytes - samples.stream().mapToLong(SampleSize::zipped).sum();
    return Math.max(0, Math.min(zipped, heap / HEAP_PER_ZIPPED_BYTE));
  }

  private double share(List<TableSample> samples) {
    return Math.max(
        samples.stream().mapToDouble(TableSample::heapBytes).sum() / heapBytes,
        samples.stream().mapToDouble(SampleSize::zipped).sum() / zippedBytes);
  }

  private static double bytesAt(List<TableSample> samples, double[] bytes, int cap) {
    double total = 0;
    for (int i = 0; i < bytes.length; i++) {
      total += bytes[i] * Math.min(1, (double) cap / samples.get(i).size());
    }
    return total;
  }

  private static int largestCap(int highest, IntToDoubleFunction share) {
    int cap = highest;
    while (cap > MIN_ROWS && share.applyAsDouble(cap) > ROWS_SHARE * MARGIN) {
      cap -= 1 + cap / 100;
    }
    return cap;
  }

  /** The quickest compression is measured, which errs on the large side. */
  private static long zipped(TableSample sample) {
    Snapshot alone = new Snapshot(new Catalog(List.of(sample.table()), List.of()), List.of(sample));
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    ByteBuffer discarded = ByteBuffer.allocate(1 << 14);
    long bytes = 0;
    for (byte[] entry : SnapshotCodec.encode(alone).values()) {
      deflater.reset();
      deflater.setInput(entry);
      deflater.finish();
      while (!deflater.finished()) {
        bytes += deflater.deflate(discarded.clear());
      }
    }
    deflater.end();
    return bytes;
  }
}
