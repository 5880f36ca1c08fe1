package dev.plancast.training.sample;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.database.ReadOnly;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the sampled tables whose row-level security the sampling role went past. */
final class RowSecurity {

  private static final String SECURED =
      """
      SELECT nspname, relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relrowsecurity ORDER BY nspname, relname""";

  private static final int NAMED = 5;

  private RowSecurity() {}

  static Optional<String> notice(Connection connection, Snapshot snapshot) throws SQLException {
    List<String> passed = new ArrayList<>();
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(
          SECURED,
          row ->
              snapshot
                  .sample(new TableName(row.getString(1), row.getString(2)))
                  .filter(sample -> !sample.columns().isEmpty())
                  .ifPresent(sample -> passed.add(sample.table().name().toString())));
    }
    if (passed.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "This role sees past the row-level security of "
            + String.join(", ", passed.subList(0, Math.min(NAMED, passed.size())))
            + (passed.size() > NAMED ? " and " + (passed.size() - NAMED) + " more" : "")
            + ". Estimates and refusals will count rows that a policy hides, and so can reveal them:"
            + " don't show them to users whom a policy restricts, or leave the table out with --exclude-table.");
  }
}
