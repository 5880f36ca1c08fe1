package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.training.database.ReadOnly;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Samples a table as ANALYZE does: some random pages, and then random rows of those. Each stratum
 * has its own chance. Where the newest rows need more than the pages give, an index finds them. For
 * one thread.
 */
final class RowSampler {
  /** About 160 MB. */
  private static final int MOST_PAGES = 20_000;

  private static final int LEAST_PAGES = 20;

  /** Bounds the reading of a table that grows while it is read. */
  private static final int MOST_ROWS = 600_000;

  private static final int MOST_ROWS_BY_INDEX = 400_000;

  /** Each row draws a number below this. */
  private static final int DRAWS = 1 << 24;

  /** Some rows of a table: those that pass a condition, on a share of its pages. */
  record Pool(String condition, List<String> parameters, double share) {}

  private final ReadOnly transaction;
  private final Source source;
  private final SampledRows sample;
  private final Strata strata;
  private final long seed;

  /** Prepares to add rows to a sample. */
  RowSampler(ReadOnly transaction, Source source, SampledRows sample, Strata strata, long seed) {
    this.transaction = transaction;
    this.source = source;
    this.sample = sample;
    this.strata = strata;
    // With one seed for all, tables that were loaded in step would be sampled in step.
    this.seed = seed * 31 + sample.table.name().toString().hashCode();
  }

  /** Takes about so many rows, or all if there are no more, from at most so many pages. */
  SampledRows take(int wanted, int pages) throws SQLException {
    double share = source.share(Math.max(LEAST_PAGES, Math.min(MOST_PAGES, pages)));
    Pool pool = new Pool("true", List.of(), share);
    double[] seen = count(pool);
    double[] rows = Arrays.stream(seen).map(count -> count / share).toArray();
    double[] claims = strata.claims(rows);
    Arrays.setAll(claims, i -> claims[i] * rows[i]);
    int newest =
        share < 1 && strata.isIndexed(source)
            ? newest(Shares.of(wanted, claims, rows), seen, rows)
            : seen.length;
    double[] available = seen.clone();
    if (newest < seen.length && isReadByIndex(from(newest))) {

      Pool recent = from(newest);
      double[] counted = count(recent);
      System.arraycopy(counted, newest, available, newest, seen.length - newest);
      double[] taken = Shares.of(wanted, claims, available);
      read(recent, only(taken, newest, seen.length), counted, 0);
      read(pool, only(taken, 0, newest), seen, 0);
    } else {
      read(pool, Shares.of(wanted, claims, seen), seen, 0);
    }
    sample.complete = share == 1 && Arrays.stream(sample.weights).allMatch(weight -> weight <= 1);
    Collections.shuffle(sample.rows, new Random(seed));
    return sample;
  }

  /** Takes at most about so many rows of a pool into one stratum. */
  void take(Pool pool, int wanted, int stratum) throws SQLException {
    double[] seen = count(pool);
    read(pool, Arrays.stream(seen).map(count -> Math.min(count, wanted)).toArray(), seen, stratum);
  }

  /** Returns the first stratum of the newest ones, of which the pages hold too few rows. */
  private static int newest(double[] wanted, double[] seen, double[] rows) {
    int first = seen.length;
    double total = 0;
    for (int i = seen.length - 2; i > 0; i -= 2) {
      total += rows[i] + rows[i + 1];
      if (total > MOST_ROWS_BY_INDEX) {
        break;
      }
      // Rows of one page are alike, so a stratum shouldn't need most of those that were seen.
      first = 2 * (wanted[i] + wanted[i + 1]) > seen[i] + seen[i + 1] ? i : first;
    }
    return first;
  }

  /** Returns all the rows from a stratum upwards. */
  private Pool from(int stratum) {
    return new Pool(strata.from(stratum), List.of(), 1);
  }

  private boolean isReadByIndex(Pool pool) throws SQLException {
    return !transaction.plan("SELECT FROM " + rows(pool)).contains("Seq Scan on");
  }

  private static double[] only(double[] values, int from, int to) {
    double[] some = new double[values.length];
    System.arraycopy(values, from, some, from, to - from);
    return some;
  }

  private double[] count(Pool pool) throws SQLException {
    double[] seen = new double[strata.size()];
    transaction.query(
        "SELECT " + strata.sql() + ", count(*) FROM " + rows(pool) + " GROUP BY 1",
        row -> seen[row.getInt(1)] = row.getDouble(2),
        parameters(pool).toArray(String[]::new));
    return seen;
  }

  private void read(Pool pool, double[] wanted, double[] seen, int firstStratum)
      throws SQLException {
    List<String> limits = new ArrayList<>();
    for (int i = 0; i < seen.length; i++) {
      limits.add(
          Long.toString(
              seen[i] == 0 ? 0 : Math.round(DRAWS * Math.min(1, Math.ceil(wanted[i]) / seen[i]))));
    }
    List<String> parameters = parameters(pool);
    parameters.add(Quotes.array(limits));
    int[] taken = new int[seen.length];
    // A grant on columns doesn't cover ctid, and seeding random() would outlast the transaction.
    transaction.query(
        """
        SELECT "plancast stratum"%s FROM (
          SELECT %s AS "plancast stratum", hashint8extended(row_number() OVER (), %s) & %s AS "plancast draw"%s
          FROM %s) AS drawn
        WHERE "plancast draw" < (SELECT ?::int[])["plancast stratum" + 1] LIMIT %s"""
            .formatted(
                sample.texts(),
                strata.sql(),
                seed,
                DRAWS - 1,
                sample.names(),
                rows(pool),
                MOST_ROWS),
        row -> {
          taken[row.getInt(1)]++;
          sample.rows.add(sample.read(firstStratum + row.getInt(1), row));
        },
        parameters.toArray(String[]::new));
    for (int i = 0; i < seen.length; i++) {
      if (taken[i] > 0) {
        // Rows may have come or gone since they were counted.
        sample.weights[firstStratum + i] =
            (wanted[i] >= seen[i] ? 1 : Math.max(1, seen[i] / taken[i])) / pool.share();
      }
    }
  }

  private String rows(Pool pool) {
    return source.select("NULL" + sample.names(), "own", pool.condition(), pool.share(), seed)
        + " AS pool";
  }

  private List<String> parameters(Pool pool) {
    List<String> parameters = new ArrayList<>(strata.parameters());
    source.parts().forEach(part -> parameters.addAll(pool.parameters()));
    return parameters;
  }
}
