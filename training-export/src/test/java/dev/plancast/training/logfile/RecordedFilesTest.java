package dev.plancast.training.logfile;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.UserError;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file is what PostgreSQL 15, psql, Hibernate 7.1 or P6Spy 3.9 wrote of one application. */
class RecordedFilesTest {

  private static final List<String> FILES =
      List.of(
          "stderr.log",
          "csvlog.csv",
          "jsonlog.json",
          "statistics.csv",
          "statistics-aligned.txt",
          "statistics-expanded.txt",
          "hibernate.log",
          "hibernate-formatted.log",
          "hibernate-shown.log",
          "hibernate-coloured.log",
          "p6spy.log",
          "p6spy-multiline.log");

  private static final String TITLE = "'Zoë''s [a], $2 | b?'";

  private static List<String> application(String... values) {
    return """
    select b1_0.id from books b1_0 where b1_0.title=%s and b1_0.price>%s
    select count(*) from books b1_0 where b1_0.sold<%s and b1_0.lent=%s and b1_0.added>%s
    update books b1_0 set title=%s where b1_0.id=%s"""
        .formatted((Object[]) values)
        .lines()
        .toList();
  }

  private static String text(String name) throws IOException {
    try (InputStream in = RecordedFilesTest.class.getResourceAsStream("/workloads/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static List<String> aboutBooks(String name) throws IOException {
    return Logs.read(text(name)).stream()
        .filter(sql -> sql.contains("books"))
        .map(sql -> sql.replaceAll("(?s)/\\*.*\\*/", "").replaceAll("\\s+", " ").strip())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"stderr.log", "csvlog.csv", "jsonlog.json"})
  void serverLogGivesEachExecutionOnceWithItsValues(String name) throws IOException {
    List<String> expected =
        new ArrayList<>(
            application(
                TITLE, "'-4.50'", "'2024-02-29'", "'t'", "'2024-01-02 03:04:05'", "NULL", "'7'"));
    expected.add("SELECT title FROM books -- the cheap ones WHERE price < 3");
    expected.add("SELECT 'a;b' FROM books");
    expected.add("SELECT nothing FROM books");
    assertThat(aboutBooks(name)).isEqualTo(expected);
    assertThat(Logs.read(text(name)))
        .contains("SELECT title\n\tFROM books -- the cheap ones\nWHERE price < 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"statistics.csv", "statistics-aligned.txt", "statistics-expanded.txt"})
  void statisticsKeepTheirPlaceholders(String name) throws IOException {
    List<String> expected = new ArrayList<>();
    expected.add("SELECT $1 FROM books");
    expected.add("SELECT title FROM books -- the cheap ones WHERE price < $1");
    expected.addAll(application("$1", "$2", "$1", "$2", "$3", "$1", "$2"));
    assertThat(aboutBooks(name)).isEqualTo(expected);
    assertThat(Logs.read(text(name)).get(1)).endsWith("ones\nWHERE price < $1");
  }

  @Test
  void exportWhoseRowsRunTogetherIsRefusedAtTheLine() {
    assertThatThrownBy(() -> Logs.read(text("statistics-unquoted.txt")))
        .isInstanceOf(UserError.class)
        .hasMessageStartingWith("app.log, line 3: ")
        .hasMessageContaining("psql --csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hibernate.log", "hibernate-formatted.log"})
  void hibernateLogHasItsValuesBound(String name) throws IOException {
    assertThat(aboutBooks(name))
        .isEqualTo(
            application(
                TITLE, " -4.50", "'2024-02-29'", "true", "'2024-01-02T03:04:05'", "NULL", "7"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hibernate-shown.log", "hibernate-coloured.log"})
  void whatHibernateShowsKeepsItsPlaceholders(String name) throws IOException {
    assertThat(aboutBooks(name)).isEqualTo(application("?", "?", "?", "?", "?", "?", "?"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"p6spy.log", "p6spy-multiline.log"})
  void p6spyGivesTheCopyWithValues(String name) throws IOException {
    String day = "'2024-02-29T00:00:00.000+0000'";
    String time = "'2024-01-02T03:04:05.000+0000'";
    assertThat(Logs.read(text(name)))
        .isEqualTo(application(TITLE, "-4.50", day, "true", time, "NULL", "7"));
  }

  @ParameterizedTest
  @FieldSource("FILES")
  void theWayThatAFileWasSavedChangesNothing(String name, @TempDir Path folder) throws IOException {
    String clean = text(name);
    String titled = "Queries of the shop; week 12\r\n\r\n" + clean.replace("\n", "\r\n") + "\r\n";
    for (Charset charset : List.of(UTF_8, UTF_16, Charset.forName("windows-1252"))) {
      Path file = folder.resolve(charset.name());
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write(titled.getBytes(charset));
      }
      List<String> statements = new ArrayList<>();
      WorkloadFile.read(file, statements::add, notice -> {});
      assertThat(statements).isEqualTo(Logs.read(clean));
    }
  }

  @ParameterizedTest
  @FieldSource("FILES")
  void oddSpaceAnywhereCountsAsASpace(String name) throws IOException {
    String clean = text(name);
    List<String> expected = Logs.read(clean);
    for (int at = clean.indexOf(' '); at >= 0; at = clean.indexOf(' ', at + 1)) {
      String odd = List.of("\u00A0", "\u202F", "\u3000").get(at % 3);
      List<String> found = Logs.read(clean.substring(0, at) + odd + clean.substring(at + 1));

      assertThat(found).as("at %d", at).map(sql -> sql.replace(odd, " ")).isEqualTo(expected);
      assertThat(found).noneMatch(sql -> sql.replaceAll("'[^']*'", "").contains(odd));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stderr.log", "csvlog.csv", "jsonlog.json", "hibernate.log", "p6spy.log"})
  void noBreakSpaceInAValueIsTheValuesOwn(String name) throws IOException {
    assertThat(Logs.read(text(name).replace("[a], ", "[a],\u00A0")))
        .anyMatch(sql -> sql.contains("[a],\u00A0$2"));
  }

  @ParameterizedTest
  @FieldSource("FILES")
  void damagedFileGivesStatementsOrAMessage(String name) throws IOException {
    Random random = new Random(name.hashCode());
    String clean = text(name);
    String marks = "\"'|,;\n\t\\$?[]{}:+-/*e\0";
    for (int round = 0; round < 150; round++) {
      StringBuilder damaged = new StringBuilder(clean);
      for (int change = 0; change < 1 + round % 20; change++) {
        damaged.setCharAt(
            random.nextInt(clean.length()), marks.charAt(random.nextInt(marks.length())));
      }
      int from = round % 3 == 0 ? random.nextInt(clean.length()) : 0;
      try {
        assertThat(Logs.read(damaged.substring(from, random.nextInt(from, clean.length() + 1))))
            .noneMatch(String::isBlank);
      } catch (UserError e) {
        assertThat(e).hasMessageStartingWith("app.log");
      }
    }
  }
}
