package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Takes and reads snapshots for tests. */
final class Snapshots {

  static final Duration AMPLE = Duration.ofHours(1);

  private Snapshots() {}

  static Snapshot take(String url, Selection selection) {
    return take(url, selection, 1, SampleSize.DEFAULT);
  }

  static Snapshot take(String url, Selection selection, long seed, SampleSize budget) {
    return take(url, selection, seed, budget, notice -> {});
  }

  static Snapshot take(
      String url, Selection selection, long seed, SampleSize budget, Consumer<String> notices) {
    try (Connection connection = DriverManager.getConnection(url)) {
      Catalog catalog = CatalogReader.read(connection, selection);
      return new Sampler(
              connection,
              catalog,
              new Usage(catalog.foreignKeys(), Map.of()),
              seed,
              budget,
              1,
              notices)
          .take(AMPLE);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  static TableSample sample(Snapshot snapshot, String table) {
    return snapshot.sample(new TableName("public", table)).orElseThrow();
  }

  static List<String> values(TableSample sample, String name) {
    ColumnSample column = sample.column(name).orElseThrow();
    return IntStream.range(0, sample.size())
        .map(column::code)
        .mapToObj(code -> code == 0 ? null : column.text(code))
        .toList();
  }
}
