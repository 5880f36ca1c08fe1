package dev.plancast.training.sample;

import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.Collation.Casing;
import dev.plancast.training.database.ReadOnly;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Learns how collations behave by trying them, since a name means different things to different
 * providers and systems. For one thread.
 */
final class Collations {

  /** Text that comes out of a document has the database's collation. */
  private static final String OF_COLUMNS =
      """
      SELECT attname, c.oid::regcollation FROM pg_attribute JOIN pg_collation c
        ON c.oid = CASE atttypid WHEN 'jsonb'::regtype THEN '"default"'::regcollation ELSE attcollation END
      WHERE attrelid = ?::oid AND NOT attisdropped
        AND getdatabaseencoding() = 'UTF8' AND has_schema_privilege(collnamespace, 'USAGE')""";

  private static final String ENUMS =
      """
      SELECT attname, array_agg(enumlabel::text ORDER BY enumsortorder)
      FROM pg_attribute JOIN pg_enum ON enumtypid = atttypid
      WHERE attrelid = ?::oid AND NOT attisdropped GROUP BY attname""";

  private static final String TRIAL =
      """
      SELECT lower('IÄ' COLLATE %1$s) || upper('iß' COLLATE %1$s),
             array_agg(word ORDER BY word COLLATE %1$s) = array_agg(word ORDER BY word COLLATE "C")
      FROM unnest('{10,9,B,_,a,"a z",aa,z,é,я,一,亜,가}'::text[]) AS word""";

  private final Map<String, Collation> tried = new HashMap<>();

  /** Returns the collations of a table's columns by the columns' names, where they can be known. */
  Map<String, Collation> of(ReadOnly transaction, Source table) throws SQLException {
    Map<String, Collation> collations = new HashMap<>();
    transaction.query(
        OF_COLUMNS,
        row -> collations.put(row.getString(1), named(transaction, row.getString(2))),
        Long.toString(table.oid()));
    transaction.query(
        ENUMS,
        row ->
            collations.put(
                row.getString(1),
                new Collation(
                    false, Casing.UNKNOWN, List.of((String[]) row.getArray(2).getArray()))),
        Long.toString(table.oid()));
    return collations;
  }

  private Collation named(ReadOnly transaction, String quotedName) throws SQLException {
    if (!tried.containsKey(quotedName)) {
      transaction.query(TRIAL.formatted(quotedName), row -> tried.put(quotedName, judge(row)));
    }
    return tried.getOrDefault(quotedName, Collation.UNKNOWN);
  }

  private static Collation judge(ResultSet trial) throws SQLException {
    Casing casing =
        switch (trial.getString(1)) {
          case "iÄIß" -> Casing.ASCII_ONLY;
          case "iäIß" -> Casing.BY_CHARACTER;
          case "iäISS" -> Casing.BY_CONTEXT;
          default -> Casing.UNKNOWN;
        };
    return new Collation(trial.getBoolean(2), casing);
  }
}
