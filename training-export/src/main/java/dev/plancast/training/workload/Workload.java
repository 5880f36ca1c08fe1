package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.training.placeholder.Normalized;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * What an application has run. Immutable.
 *
 * @param unparsed how many statements could not be parsed
 * @param withoutQuery how many read no table, such as {@code COMMIT} or {@code INSERT ... VALUES}
 */
public record Workload(List<LoggedStatement> statements, int unparsed, int withoutQuery) {

  /** Returns how many statements were looked at. */
  public int size() {
    return statements.size() + unparsed + withoutQuery;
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
          ReadingPart part = ReadingPart.of(Normalized.mend(sql), parser).orElse(null);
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
