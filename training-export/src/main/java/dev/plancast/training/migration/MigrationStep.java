package dev.plancast.training.migration;

import dev.plancast.training.schema.SchemaStatement;
import java.util.List;
import java.util.Optional;

/**
 * What one statement of a migration would do in production. Its tables are those that were there
 * before the migration. Immutable.
 *
 * @param lock the strongest that it takes on one of them
 * @param locked the tables that have that lock
 * @param scanned the tables that it reads whole, the rewritten ones among them
 * @param held from its start to the end of its transaction, or none if it blocks nothing
 * @param note the safe form of it, or why it wasn't run, or empty
 */
public record MigrationStep(
    SchemaStatement statement,
    Optional<LockMode> lock,
    List<String> locked,
    Blocked blocked,
    List<String> scanned,
    List<String> rewritten,
    Millis time,
    Millis held,
    String note) {
  static MigrationStep idle(SchemaStatement statement, String note) {
    return new MigrationStep(
        statement,
        Optional.empty(),
        List.of(),
        Blocked.NOTHING,
        List.of(),
        List.of(),
        Millis.NONE,
        Millis.NONE,
        note);
  }

  MigrationStep heldFor(Millis millis) {
    return blocked == Blocked.NOTHING
        ? this
        : new MigrationStep(
            statement, lock, locked, blocked, scanned, rewritten, time, millis, note);
  }
}
