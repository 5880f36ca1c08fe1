package dev.plancast.training.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.UserError;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {

  private static final String TEXT = "SELECT 'Räikkönen', '5 €', '“x”'\r\n-- café";

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void everyEncodingGivesTheSameTextGzippedOrNot(String charset, boolean mark) throws IOException {
    byte[] bytes = ((mark ? "\uFEFF" : "") + TEXT).getBytes(charset);
    assertThat(read(bytes)).isEqualTo(TEXT);
    assertThat(read(gzip(bytes))).isEqualTo(TEXT);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void pipeMayPauseBetweenGzippedFiles() throws Exception {
    // More than is sniffed, so that reading starts before the pause ends.
    String first = new Random(1).ints(1_000).boxed().toList().toString();
    Files.write(folder.resolve("1.gz"), gzip(first.getBytes(UTF_8)));
    Files.write(folder.resolve("2.gz"), gzip(TEXT.getBytes(UTF_8)));
    ProcessBuilder shell = new ProcessBuilder().directory(folder.toFile());
    shell.command("mkfifo", "pipe").start().waitFor();
    shell.command("sh", "-c", "(cat 1.gz; sleep 0.3; cat 2.gz) > pipe").start();

    StringWriter text = new StringWriter();
    try (Reader pipe = TextFiles.open(folder.resolve("pipe"), notices::add)) {
      pipe.transferTo(text);
    }

    assertThat(text).hasToString(first + TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bzip2", "xz"})
  void otherCompressionsAreReadJoinedAndRefusedWhenCutOff(String kind) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (int i = 0; i < 2; i++) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(kind, joined)) {
        out.write(TEXT.getBytes(UTF_8));
      }
    }
    assertThat(read(joined.toByteArray())).isEqualTo(TEXT + TEXT);
    assertRefused(write(Arrays.copyOf(joined.toByteArray(), 60)), "cut-off " + kind);
  }

  @Test
  void firstAccentMayComeLate() throws IOException {
    String text = "x".repeat(200_000) + TEXT;
    assertThat(read(text.getBytes("windows-1252"))).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 30_000})
  void charactersSurviveTheEdgesOfBuffers(int repeats) throws IOException {
    String text = "é😀日".repeat(repeats);
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(text);
  }

  @Test
  void guessAtTheCodePageIsToldOnceWithItsLine() throws IOException {
    read(TEXT.getBytes(UTF_8));
    assertThat(notices).isEmpty();

    read("SELECT\r\n'Dvořák',\r\n'Plzeň'".getBytes("windows-1250"));
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("line 2: ", "Windows-1252 (ø)", "iconv");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251, Москва",
    "KOI8-R, Москва",
    "windows-1253, Αθήνα",
    "windows-1255, ירושלים",
    "windows-1256, القاهرة",
    "Shift_JIS, 東京都",
    "EUC-KR, 서울특별시",
    "GBK, 北京市",
    "IBM850, Räikkönen",
    "x-MacRoman, São Paulo"
  })
  void anotherCodePageIsRefusedAtItsLine(String charset, String word) {
    assertThatThrownBy(() -> read(("SELECT 1;\nSELECT '" + word + "';").getBytes(charset)))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("line 2: this is neither UTF-8 nor Windows-1252");
  }

  @ParameterizedTest
  @ValueSource(strings = {"“Ação”", "«\u00A0étés\u00A0»", "jäääär", "Þórður", "——— „Größe“…"})
  void westernTextIsNotTakenForAnotherCodePage(String text) throws IOException {
    assertThat(read((text + ";").getBytes("windows-1252"))).isEqualTo(text + ";");
  }

  @Test
  void fileMayEndWithinACharacter() throws IOException {
    assertThat(read(Arrays.copyOf("SELECT 1;あ".getBytes(UTF_8), 11))).startsWith("SELECT 1;");
  }

  @Test
  void fileThatCannotBeReadIsNamedWithTheCause() throws IOException {
    assertRefused(folder.resolve("absent.sql"), "doesn't exist");
    assertRefused(folder, "is a folder");
    assertRefused(write(TEXT.getBytes("UTF-32LE")), "isn't text");
    assertRefused(write(Arrays.copyOf(gzip(TEXT.getBytes(UTF_8)), 20)), "cut-off gzip");
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> TextFiles.open(file, notice -> {}))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("input"), bytes);
  }

  private String read(byte[] bytes) throws IOException {
    StringWriter text = new StringWriter();
    try (Reader reader = TextFiles.open(write(bytes), notices::add)) {
      reader.transferTo(text);
    }
    return text.toString();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
