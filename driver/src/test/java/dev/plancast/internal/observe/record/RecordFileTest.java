package dev.plancast.internal.observe.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class RecordFileTest {

  private static final int CAP = 4_096;

  @TempDir Path folder;
  private Path path;

  @BeforeEach
  void name() {
    path = folder.resolve("app.jsonl");
  }

  @Test
  void aFullFileDropsTheOldestLinesOfTheCommonestShape() throws IOException {
    RecordFile file = RecordFile.open(path, CAP);
    file.append(List.of(new RecordLine("00000001", "SELECT report")));
    for (int batch = 0; batch < 10; batch++) {
      file.append(lookups(100 * batch, 100 * batch + 100));
      assertThat(Files.size(path)).isBetween(CAP / 3L, (long) CAP);
    }

    assertThat(Files.readString(path))
        .startsWith(RecordFile.HEADER)
        .contains("SELECT report", "SELECT 999\"")
        .doesNotContain("SELECT 0\"");
    assertThat(folder.toFile().list()).containsExactly("app.jsonl");
  }

  @Test
  void aCutAtAnyByteLosesOnlyTheLineThatWasCut() throws IOException {
    RecordFile.open(path, CAP).append(lookups(0, 2));
    String whole = Files.readString(path);
    for (int cut = 0; cut <= whole.length(); cut++) {
      Files.writeString(path, whole.substring(0, cut));
      RecordFile.open(path, CAP).append(List.of(new RecordLine("00000001", "SELECT 'é\n'")));

      int kept = Math.max(RecordFile.HEADER.length(), whole.lastIndexOf('\n', cut - 1) + 1);
      assertThat(Files.readString(path))
          .isEqualTo(
              whole.substring(0, kept)
                  + "{\"shape\":\"00000001\",\"query\":\"SELECT '\\u00E9\\n'\"}\n");
    }
  }

  @Test
  void anotherKindOfFileIsLeftAsItIs() throws IOException {
    for (String content : List.of("SELECT 1", "{\"plancastRecord\":3}\n")) {
      Files.writeString(path, content);

      assertThatThrownBy(() -> RecordFile.open(path, CAP))
          .hasMessageContaining("name another file");
      assertThat(path).hasContent(content);
    }
  }

  @Test
  void aFileThatWasMovedAwayIsBegunAgain() throws IOException {
    RecordFile file = RecordFile.open(path, CAP);
    Files.move(path, folder.resolve("old.jsonl"));
    file.append(lookups(0, 1));

    assertThat(Files.readString(path)).startsWith(RecordFile.HEADER).contains("SELECT 0");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theFileIsForItsOwnerAloneFromTheStartAndAfterThinning() throws IOException {
    Files.createFile(path);
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-r--r--"));
    RecordFile file = RecordFile.open(path, CAP);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
        .isEqualTo("rw-------");

    file.append(lookups(0, 200));
    assertThat(Files.readString(path)).doesNotContain("SELECT 0");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
        .isEqualTo("rw-------");
  }

  @Test
  void aBusyStatementIsRecordedOnceAMinuteAfterItsFirstRuns() {
    RecordingQuotas quotas = new RecordingQuotas();

    assertThat(IntStream.range(0, 5_000).filter(i -> quotas.take("a", 0)))
        .hasSize(RecordingQuotas.FIRST_RUNS);
    assertThat(IntStream.range(0, 5_000).filter(i -> quotas.take("a", RecordingQuotas.INTERVAL)))
        .hasSize(1);
    assertThat(quotas.take("b", 0)).isTrue();
  }

  private static List<RecordLine> lookups(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> new RecordLine("00000002", "SELECT " + i))
        .toList();
  }
}
