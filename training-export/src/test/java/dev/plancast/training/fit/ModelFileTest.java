package dev.plancast.training.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.plancast.internal.file.Archive;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.storage.ModelException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFileTest {

  @TempDir Path folder;
  private Path file;
  private byte[] bytes;

  @BeforeEach
  void write() throws IOException {
    file = folder.resolve("shop.plancast");
    Shop.model().write(file);
    bytes = Files.readAllBytes(file);
  }

  @Test
  void manifestComesBackWhole() {
    assertThat(ModelFile.read(file).manifest()).isEqualTo(Shop.model().contents().manifest());
  }

  @Test
  void itsChecksumShowsWhetherItIsAsWritten() throws IOException {
    assertThat(ModelFile.isAsWritten(bytes)).isTrue();
    for (int at : new int[] {0, 100, bytes.length / 2, bytes.length - 4}) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= 1;
      assertThat(ModelFile.isAsWritten(damaged)).as("changed at %d", at).isFalse();
      assertThat(ModelFile.isAsWritten(Arrays.copyOf(bytes, at))).as("cut at %d", at).isFalse();
    }
    change("model.onnx", graph -> new byte[10]);
    assertThat(ModelFile.isAsWritten(Files.readAllBytes(file))).isFalse();
    assertThatThrownBy(
            () ->
                DriverManager.getConnection(
                    Shop.URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.model=" + file))
        .hasMessageContaining("its graph can't be loaded");
  }

  @Test
  void onlyTheOwnerCanReadIt() throws IOException {
    assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"));

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void failedWriteLeavesTheOldModelAndNoDraft() {
    Map<String, byte[]> unwritable = new HashMap<>();
    unwritable.put("x".repeat(70_000), new byte[1]);

    assertThatThrownBy(() -> Archive.write(unwritable, file))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(file).hasBinaryContent(bytes);
    assertThat(folder.toFile().list()).containsExactly("shop.plancast");
  }

  @Test
  void missingFileIsNamed() {
    assertThatThrownBy(() -> ModelLoader.open(folder.resolve("none.plancast"), Device.CPU))
        .hasMessageContaining("none.plancast doesn't exist");
  }

  @Test
  void everyTruncationIsRefused() {
    new Random(1)
        .ints(200, 0, bytes.length)
        .forEach(
            length ->
                assertThatThrownBy(
                        () ->
                            ModelFile.read(
                                "shop.plancast",
                                new ByteArrayInputStream(Arrays.copyOf(bytes, length))))
                    .isInstanceOf(ModelException.class)
                    .hasMessageStartingWith("shop.plancast isn't a whole plancast model"));
  }

  @Test
  void damagedEntryIsRefusedOrStillScores() throws IOException {
    Random random = new Random(1);
    String[] names =
        Archive.read(new ByteArrayInputStream(bytes)).keySet().stream()
            .sorted()
            .toArray(String[]::new);
    int refused = 0;
    for (int i = 0; i < 40; i++) {
      change(
          names[i % names.length],
          entry -> {
            entry[random.nextInt(Math.min(entry.length, 400))] = (byte) random.nextInt();
            return entry;
          });
      try (Scorer scorer = ModelLoader.open(file, Device.CPU)) {
        assertThat(scorer.score(Shop.plans().get(6)).millis()).isPositive().isFinite();
      } catch (ModelException e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void laterFormatAsksForAnUpgrade() throws IOException {
    editManifest("\"format\" : " + Manifest.FORMAT, "\"format\" : 99");

    assertThatThrownBy(() -> ModelFile.read(file))
        .hasMessageContainingAll("format 99", "upgrade plancast");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "1.5", "1e300", "null", "\"one\""})
  void formatThatNoReleaseWritesIsDamage(String format) throws IOException {
    editManifest("\"format\" : " + Manifest.FORMAT, "\"format\" : " + format);

    assertThatThrownBy(() -> ModelFile.read(file))
        .hasMessageContainingAll("isn't a whole plancast model", "/format is damaged");
  }

  @ParameterizedTest
  @CsvSource({"true, 1, /features/planner", "joins, jions, /features/samples"})
  void damagedSettingIsNamed(String sound, String damaged, String pointer) throws IOException {
    editManifest(sound, damaged);

    assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining(pointer + " is damaged");
  }

  @Test
  void manifestThatIsNotJsonIsNamedWithItsLine() throws IOException {
    editManifest("\"format\" : " + Manifest.FORMAT, "\"format\" : NaN");

    assertThatThrownBy(() -> ModelFile.read(file))
        .hasMessageContaining("its manifest isn't valid JSON at line 2");
  }

  @Test
  void graphThatDoesNotFitItsManifestIsRefusedAtOnce() throws IOException {
    editManifest("\"stateWidth\" : 128", "\"stateWidth\" : 64");

    assertThatThrownBy(() -> ModelLoader.open(file, Device.CPU)).isInstanceOf(ModelException.class);
  }

  private void editManifest(String from, String to) throws IOException {
    change("manifest.json", entry -> new String(entry, UTF_8).replace(from, to).getBytes(UTF_8));
  }

  private void change(String name, UnaryOperator<byte[]> change) throws IOException {
    Map<String, byte[]> entries = Archive.read(new ByteArrayInputStream(bytes));
    entries.put(name, change.apply(entries.get(name)));
    Archive.write(entries, file);
  }
}
