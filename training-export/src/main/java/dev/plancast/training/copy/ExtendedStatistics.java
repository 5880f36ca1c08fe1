package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.statistics.PlannerStatistics.Combination;
import dev.plancast.training.statistics.PlannerStatistics.Extended;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Installs the results of {@code CREATE STATISTICS}. No version has a way to do that with SQL
 * alone, so this edits their serialized forms, which are those of PostgreSQL's {@code statistics}
 * folder.
 */
final class ExtendedStatistics {
  /** Magic number, type and count. */
  private static final int HEADER_BYTES = 12;

  /** The rows that it takes to have a list written grow with the square of its length. */
  private static final int MOST_COMBINATIONS = 300;

  private static final String OBJECTS =
      """
      SELECT e.oid, expressions, md5(array_to_string(expressions, ',')) AS definition,
        ARRAY(SELECT unnest(stxkeys::int2[])::int ORDER BY 1) AS numbers,
        ARRAY(SELECT attname::text FROM pg_attribute
              WHERE attrelid = stxrelid AND attnum = ANY (stxkeys) ORDER BY attnum) AS columns
      FROM pg_statistic_ext e, coalesce(%s, '{}'::text[]) AS expressions WHERE stxrelid = ?::oid""";

  /** A statistics object on the copy, whose columns may have other numbers than in production. */
  private record Target(
      long oid,
      String definition,
      List<String> columns,
      List<Integer> numbers,
      List<String> expressions) {}

  private ExtendedStatistics() {}

  /** Fills each of a table's statistics objects that production has too, under whatever name. */
  static void install(CopyQueries copy, long table, List<Extended> stored) throws SQLException {
    if (stored.isEmpty()) {
      return;
    }
    boolean expressions = copy.connection().getMetaData().getDatabaseMajorVersion() >= 14;
    String sql =
        OBJECTS.formatted(expressions ? "pg_get_statisticsobjdef_expressions(e.oid)" : "NULL");
    for (Target target : copy.list(sql, ExtendedStatistics::target, table)) {
      for (Extended figures : stored) {
        if (figures.definition().equals(target.definition())
            && Set.copyOf(figures.columns()).equals(Set.copyOf(target.columns()))) {
          copy.texts(
              "SELECT plancast.put_extended(?::oid, ?::text[], ?::jsonb, ?::bytea, ?::bytea, ?::bytea)",
              target.oid(),
              Quotes.array(target.expressions()),
              PlannerStatistics.json(figures),
              renumbered(figures.distinct(), Integer.BYTES, figures, target),
              renumbered(figures.dependencies(), Short.BYTES, figures, target),
              combinations(copy, table, figures, target));
        }
      }
    }
  }

  private static Target target(ResultSet row) throws SQLException {
    return new Target(
        row.getLong("oid"),
        row.getString("definition"),
        List.of((String[]) row.getArray("columns").getArray()),
        List.of((Integer[]) row.getArray("numbers").getArray()),
        List.of((String[]) row.getArray("expressions").getArray()));
  }

  /** Each item of either kind is a double, a count, and that many attribute numbers. */
  private static byte @Nullable [] renumbered(
      String hex, int countBytes, Extended figures, Target target) {
    if (hex.isEmpty()) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.wrap(HexFormat.of().parseHex(hex)).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(HEADER_BYTES);
    while (bytes.hasRemaining()) {
      bytes.getDouble();
      int count = countBytes == Short.BYTES ? bytes.getShort() : bytes.getInt();
      for (int i = 0; i < count; i++) {
        short number = bytes.getShort(bytes.position());
        // An expression's number is negative, and the same everywhere.
        int place = figures.numbers().indexOf((int) number);
        bytes.putShort(
            place < 0
                ? number
                : target
                    .numbers()
                    .get(target.columns().indexOf(figures.columns().get(place)))
                    .shortValue());
      }
    }
    return bytes.array();
  }

  /** The items end the list: a flag for each value, the two shares, and an index for each value. */
  private static byte @Nullable [] combinations(
      CopyQueries copy, long table, Extended figures, Target target) throws SQLException {
    List<Combination> items =
        figures.combinations().stream()
            .limit(MOST_COMBINATIONS)
            .map(item -> reordered(item, figures, target))
            .toList();
    if (items.isEmpty()) {
      return null;
    }
    List<String> keys =
        Stream.concat(target.columns().stream().map(Quotes::name), target.expressions().stream())
            .toList();
    byte[] list =
        copy.list(
                "SELECT plancast.common_combinations(?::oid, ?::text[], ?::jsonb)",
                row -> row.getBytes(1),
                table,
                Quotes.array(keys),
                PlannerStatistics.json(items))
            .get(0);
    ByteBuffer bytes = ByteBuffer.wrap(list).order(ByteOrder.nativeOrder());
    if (bytes.getInt(HEADER_BYTES - Integer.BYTES) != items.size()) {
      return null;
    }
    int itemBytes = keys.size() * (1 + Short.BYTES) + 2 * Double.BYTES;
    for (int i = 0; i < items.size(); i++) {
      bytes.position(list.length - (items.size() - i) * itemBytes + keys.size());
      bytes.putDouble(items.get(i).share()).putDouble(items.get(i).baseShare());
    }
    return list;
  }

  private static Combination reordered(Combination item, Extended figures, Target target) {
    List<@Nullable String> texts = new ArrayList<>();
    IntStream.concat(
            target.columns().stream().mapToInt(figures.columns()::indexOf),
            IntStream.range(target.columns().size(), item.texts().size()))
        .forEach(place -> texts.add(item.texts().get(place)));
    return new Combination(texts, item.share(), item.baseShare());
  }
}
