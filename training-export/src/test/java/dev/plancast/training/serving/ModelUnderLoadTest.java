package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Estimate;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.training.Await;
import dev.plancast.training.fit.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With {@code onFailure=reject}, a single statement that goes unestimated fails a test. */
class ModelUnderLoadTest {

  private static final Logger LOG = Logger.getLogger("dev.plancast");

  private final List<String> logged = new CopyOnWriteArrayList<>();
  private Path file;
  private String url;

  @BeforeEach
  void install(@TempDir Path folder) throws IOException {
    file = folder.resolve("shop.plancast");
    url = Shop.URL + "&plancast.onFailure=reject&plancast.model=" + file;
    write(true);
    LOG.setFilter(record -> !logged.add(record.getMessage()));
  }

  @AfterEach
  void stopListening() {
    LOG.setFilter(null);
  }

  @Test
  void openConnectionsPickUpAReplacementAndForgetOldEstimates() throws Exception {
    try (Traffic traffic = new Traffic(url + "&plancast.rememberSeconds=3600")) {
      assertThat(isNarrow(traffic.next())).isTrue();

      write(false);

      Await.until(() -> !isNarrow(traffic.next()));
    }
  }

  @Test
  void replacementsInQuickSuccessionFailNoStatement() throws Exception {
    try (Traffic traffic = new Traffic(url + "&plancast.rememberSeconds=0")) {
      for (int i = 0; i < 6; i++) {
        boolean narrow = i % 2 == 1;
        write(narrow);
        Served.connect(url).close(); // A new connection has the file checked at once.

        Await.until(() -> isNarrow(traffic.next()) == narrow);
      }
    }
  }

  @Test
  void aTruncatedOrDeletedFileKeepsTheOldModelUntilAGoodOneComes() throws Exception {
    try (Traffic traffic = new Traffic(url + "&plancast.rememberSeconds=0")) {
      traffic.next();
      byte[] whole = Files.readAllBytes(file);

      Files.write(file, Arrays.copyOf(whole, whole.length / 2));
      awaitKeeping(traffic);
      Files.delete(file);
      awaitKeeping(traffic);
      write(false);

      Await.until(() -> !isNarrow(traffic.next()));
    }
  }

  private void awaitKeeping(Traffic traffic) throws Exception {
    Await.until(
        () ->
            logged.removeIf(line -> line.startsWith("Keeping") && line.contains(file.toString())));
    Served.connect(url).close();

    Estimate estimate = traffic.next();
    assertThat(estimate.source()).isEqualTo(Estimate.Source.MODEL);
    assertThat(isNarrow(estimate)).isTrue();
  }

  /** Writes the shop's model with an interval by which estimates show the file they came from. */
  private void write(boolean narrow) throws IOException {
    ModelContents shop = Shop.model().contents();
    Manifest old = shop.manifest();
    Calibration interval = narrow ? new Calibration(0, 0) : new Calibration(0, 1e9);
    Manifest manifest = new Manifest(old.features(), old.outputs(), interval, old.training());
    ModelFile.write(
        new ModelContents(
            manifest, shop.graph(), shop.vocabulary(), shop.snapshot(), shop.strings()),
        file);
  }

  private static boolean isNarrow(Estimate estimate) {
    return estimate.millisHigh() < 20 * estimate.millis();
  }
}
