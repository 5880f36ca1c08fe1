package dev.plancast.training.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PurposeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          WORK    | /* why */ (SELECT 1)
          WORK    | BEGIN; DELETE FROM t; COMMIT
          WORK    | CALL p()
          WORK    | CREATE TEMP TABLE t (a) AS SELECT 1
          WORK    | EXPLAIN (BUFFERS, ANALYZE) SELECT 1
          WORK    | EXPLAIN ANALYZE SELECT 1
          UTILITY | EXPLAIN (ANALYZE off) SELECT 1
          UTILITY | EXPLAIN SELECT 1
          UTILITY | CREATE TABLE t AS SELECT 1 WITH NO DATA
          UTILITY | CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY)
          UTILITY | CREATE VIEW v AS SELECT 1
          UTILITY | CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; SELECT 2; END
          UTILITY | SET application_name = '; SELECT 1'
          UNKNOWN | SELEKT 1
          """)
  void tellsWorkFromUtilityStatements(Purpose purpose, String sql) {
    assertThat(Purpose.of(sql)).isEqualTo(purpose);
  }
}
