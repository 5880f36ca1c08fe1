package dev.plancast.training.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.sql.SqlMask;
import dev.plancast.internal.statement.Dialect;
import dev.plancast.internal.statement.Script;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SqlMaskTest {

  private static final List<String> PIECES =
      List.of(
          "?",
          "?",
          "a$b$",
          "é",
          "$1",
          "'?'",
          "'it''s ?'",
          "'\\'",
          "E'\\'?'",
          "e'a''\\\\'",
          "\"?\"\"'\"",
          "$$?'$$",
          "$t$ $$ ?\n$t$",
          "/* ? /* ' */\n? */",
          "-- ? '\n,",
          "1.5e-3",
          "-");

  @Test
  void findsTheCodeThatTheDriversLexerFindsAndALineAtATime() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      String sql =
          random
              .ints(8, 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining(" ", "SELECT ", ""));
      SqlMask masker = new SqlMask();
      String mask = sql.lines().map(masker::next).collect(Collectors.joining());

      assertThat(mask.chars().filter(c -> c == '?').count())
          .as(sql)
          .isEqualTo(Script.of(sql, new Dialect(true, false, true)).parameters());
    }
  }

  @Test
  void aStatementIsNamedWithoutItsStringsOrComments() {
    String sql = "SELECT \"A b\" /* token */\nFROM t WHERE p = 'it''s' OR q = $$x$$";
    assertThat(MessageSql.of(sql, 80)).isEqualTo("SELECT \"A b\" FROM t WHERE p = ? OR q = ?");
    assertThat(MessageSql.of(sql, 6)).isEqualTo("SELECT...");
  }
}
