package dev.plancast.training.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TorchTest {
  /** Reads the settings alone. It loads no engine, so even a failure here opens no connection. */
  static final class OfflineCheck {
    private OfflineCheck() {}

    public static void main(String[] arguments) {
      Torch.requireOffline();
    }
  }

  @Test
  void theEnvironmentCannotSwitchOfflineModeOff() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                OfflineCheck.class.getName())
            .redirectErrorStream(true);
    builder.environment().put("DJL_OFFLINE", "false");
    Process process = builder.start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("DJL_OFFLINE is set");
    assertThat(process.waitFor()).isOne();
  }
}
