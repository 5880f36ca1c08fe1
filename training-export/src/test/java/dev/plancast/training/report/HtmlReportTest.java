package dev.plancast.training.report;

import static dev.plancast.training.evaluate.Trials.trial;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.evaluate.Evaluation;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {

  private static final String MARKUP =
      "SELECT '</title></pre><img><script>document.title=1</script>%s'";

  @TempDir Path folder;

  @Test
  void thePageNamesNothingToLoad() throws IOException {
    assertThat(page())
        .contains("default-src 'none'")
        .doesNotContain("src=", "href=", "url(", "NaN");
  }

  @Test
  void aBrowserDrawsTheChartsAndKeepsSqlAsText() throws Exception {
    Path page = Files.writeString(folder.resolve("report.html"), page());
    Path picture = folder.resolve("report.png");

    String dom = Chromium.run(folder, "--dump-dom", page.toUri().toString());
    Chromium.run(
        folder, "--screenshot=" + picture, "--window-size=1000,1000", page.toUri().toString());

    assertThat(dom).contains("&lt;img&gt;&lt;script&gt;").doesNotContain("<img", "<script");
    assertThat(dom.split("<circle", -1)).hasSize(1 + 4 * 3);
    assertThat(dom).contains("<th>100 ms</th><td>1</td><td>1</td><td>1</td>");
    BufferedImage image = ImageIO.read(picture.toFile());
    int[] lastCharts = image.getRGB(700, 400, 300, 600, null, 0, 300);
    assertThat(lastCharts).as("both curves").contains(0xFF0B6BCB, 0xFFC2570C);
  }

  private static String page() throws IOException {
    return HtmlReport.render(
        new Evaluation(
            List.of(
                trial(MARKUP, 10, 0, 200, 200),
                trial("over", 80, 20, 150, 50),
                trial("under", 50, 1e6, 20, 500))),
        MARKUP);
  }
}
