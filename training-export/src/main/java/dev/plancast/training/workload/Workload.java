package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Catalog;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/**
 * What an application has run. Immutable.
 *
 * @param unparsed how many statements could not be parsed
 * @param withoutQuery how many read no table, such as {@code COMMIT} or {@code INSERT ... VALUES}
 */
public record Workload(List<LoggedStatement> statements, int unparsed, int withoutQuery) {

  public static final Workload EMPTY = new Workload(List.of(), 0, 0);

  private static final int MAX_STATEMENTS = 5_000;

  /** Returns the files' distinct statements, or an even draw from them when there are too many. */
  public static List<String> distinctStatements(List<Path> files) {
    TreeSet<String> kept =
        new TreeSet<>(
            Comparator.comparingInt((String sql) -> sql.hashCode() * 0x9E3779B9)
                .thenComparing(Comparator.naturalOrder()));
    for (Path file : files) {
      WorkloadFile.read(
          file,
          sql -> {
            if (kept.add(sql) && kept.size() > MAX_STATEMENTS) {
              kept.pollLast();
            }
          });
    }
    return List.copyOf(kept);
  }

  /** Finds the joins and filters of as many statements as the deadline allows. */
  public static Workload mine(
      List<String> statements, Catalog catalog, List<String> searchPath, Instant deadline) {
    List<LoggedStatement> mined = new ArrayList<>();
    int unparsed = 0;
    int withoutQuery = 0;
    try (StatementParser parser = new StatementParser()) {
      for (String sql : statements) {
        if (Instant.now().isAfter(deadline)) {
          break;
        }
        try {
          ReadingPart part = ReadingPart.of(sql, parser).orElse(null);
          if (part == null) {
            withoutQuery++;
          } else {
            mined.add(StatementMiner.mine(part, new Scope(catalog, searchPath)));
          }
        } catch (StatementParser.Unparsed e) {
          unparsed++;
        }
      }
    }
    return new Workload(List.copyOf(mined), unparsed, withoutQuery);
  }
}
