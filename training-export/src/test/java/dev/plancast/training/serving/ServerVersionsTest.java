package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import dev.plancast.training.label.LabelStore;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(value = OS.LINUX, architectures = "amd64", disabledReason = "No binaries are fetched")
@ParameterizedClass(name = "PostgreSQL {0}")
@ValueSource(ints = {13, 18})
class ServerVersionsTest implements ServerContract {

  private static EmbeddedPostgres server;

  @Parameter int version;

  @BeforeParameterizedClassInvocation
  static void start(int version) throws IOException {
    server =
        EmbeddedPostgres.builder()
            .setPgBinaryResolver((system, machine) -> binaries(version))
            .setServerConfig("autovacuum", "off")
            .setPGStartupWait(Duration.ofMinutes(1))
            .start();
    TestPostgres.execute(shop(), Shop.SCHEMA, Library.SCHEMA);
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    server.close();
  }

  @Override
  public String url() {
    return shop();
  }

  @Test
  void trainingSamplesAndLabelsIt(@TempDir Path folder) throws InterruptedException {
    assertThat(TestPostgres.value(url(), "SHOW server_version")).startsWith(version + ".");

    Library.collect(url(), Library.LOG, folder, 12);

    LabelStore labels = LabelStore.read(folder);
    assertThat(labels.examples()).hasSizeGreaterThanOrEqualTo(12);
    assertThat(labels.snapshot().samples())
        .extracting(sample -> sample.size())
        .contains(200, 2000, 6000);
  }

  private static String shop() {
    return TestPostgres.onPort(TestPostgres.url("postgres"), server.getPort());
  }

  private static InputStream binaries(int version) throws IOException {
    try (ZipFile jar = new ZipFile("target/postgres/" + version + ".jar")) {
      InputStream archive = jar.getInputStream(jar.getEntry("postgres-linux-x86_64.txz"));
      return new ByteArrayInputStream(archive.readAllBytes());
    }
  }
}
