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
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {

  private static final String TEXT = "SELECT 'Räikkönen', '5 €', '“x”'\r\n-- café";

  @TempDir Path folder;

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
  void fileThatCannotBeReadIsNamedWithTheCause() throws IOException {
    assertRefused(folder.resolve("absent.sql"), "doesn't exist");
    assertRefused(folder, "is a folder");
    assertRefused(write(TEXT.getBytes("UTF-32LE")), "isn't text");
    assertRefused(write(Arrays.copyOf(gzip(TEXT.getBytes(UTF_8)), 20)), "cut-off gzip");
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> TextFiles.open(file))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("input"), bytes);
  }

  private String read(byte[] bytes) throws IOException {
    StringWriter text = new StringWriter();
    try (Reader reader = TextFiles.open(write(bytes))) {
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
