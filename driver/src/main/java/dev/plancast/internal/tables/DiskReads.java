package dev.plancast.internal.tables;

import java.util.List;

/**
 * Tells from the server's own statistics whether a database's pages come from disk. PostgreSQL
 * doesn't know what the operating system has cached, so that goes by the customary share of the
 * shared buffers.
 */
final class DiskReads {
  /**
   * Gives the pages of the database and of the shared buffers, and the pages read with their time.
   * It has no row until more were read than the buffers hold. Before 15, asking would mean a wait.
   */
  static final String QUERY =
      """
      SELECT pg_catalog.concat_ws(chr(31), (SELECT sum(relpages) FROM pg_catalog.pg_class), buffers,
        pages, pg_catalog.pg_stat_get_db_blk_read_time(oid))
      FROM (SELECT oid,
              pg_catalog.pg_size_bytes(pg_catalog.current_setting('shared_buffers'))
                / pg_catalog.current_setting('block_size')::int AS buffers,
              CASE WHEN pg_catalog.current_setting('server_version_num')::int >= 150000
                THEN pg_catalog.pg_stat_get_db_blocks_fetched(oid)
                  - pg_catalog.pg_stat_get_db_blocks_hit(oid) END AS pages
            FROM pg_catalog.pg_database WHERE datname = pg_catalog.current_database()) reads
      WHERE pages > buffers""";

  /** The shared buffers are customarily a quarter of the server's memory. */
  private static final double MEMORY_PER_BUFFER = 4;

  /** A read of one page from a network volume, where {@code track_io_timing} doesn't tell. */
  private static final double UNTIMED_MILLIS = 0.5;

  /** A page that the operating system has cached is read in less than this. */
  private static final double CACHED_MILLIS = 0.01;

  private DiskReads() {}

  /** Returns what a page is expected to take longer than one in memory, which is 0 if all fit. */
  static double millisPerPage(List<String> fields) {
    double size = Double.parseDouble(fields.get(0));
    double memory = MEMORY_PER_BUFFER * Double.parseDouble(fields.get(1));
    double timed = Double.parseDouble(fields.get(3)) / Double.parseDouble(fields.get(2));
    return size <= memory || (timed > 0 && timed < CACHED_MILLIS)
        ? 0
        : (1 - memory / size) * UNTIMED_MILLIS;
  }
}
