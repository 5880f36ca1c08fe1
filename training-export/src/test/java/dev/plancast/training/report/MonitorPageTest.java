package dev.plancast.training.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.QueryRejectedException;
import dev.plancast.StatementTable;
import dev.plancast.training.TestPostgres;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver's page, which is tested here because the browser is. */
class MonitorPageTest {
  private static final String MARKUP = "</pre></code><img><script>alert</script>%s";

  @Test
  void aBrowserShowsEachSectionAndKeepsSqlAndTagsAsText(@TempDir Path folder) throws Exception {
    String url = TestPostgres.newDatabase().replace("jdbc:", "jdbc:plancast:");
    StatementTable.get().reset();
    try (Connection connection =
            DriverManager.getConnection(url + "&plancast.monitor=true&plancast.rejectRows=5000");
        Statement statement = connection.createStatement()) {
      String column = "SELECT 1 AS \"" + MARKUP + "\" ";
      for (int i = 0; i < 5; i++) {
        statement.execute(column + "/*<img>='<script>'*/");
      }
      statement.execute(column + "FROM pg_sleep(0.11) AS \"" + MARKUP + "\"");
      assertThatThrownBy(() -> statement.execute(column + "FROM generate_series(1, 9000)"))
          .isInstanceOf(QueryRejectedException.class);
    }
    Path page = Files.writeString(folder.resolve("page.html"), StatementTable.get().page());
    Path picture = folder.resolve("page.png");

    String dom = Chromium.run(folder, "--dump-dom", page.toUri().toString());
    // Tall, since the page begins with the problems that other tests have left in this JVM.
    Chromium.run(
        folder, "--screenshot=" + picture, "--window-size=1200,4000", page.toUri().toString());

    assertThat(dom).doesNotContain("<img", "<script", "src=", "href=", "url(", "NaN");
    assertThat(List.of(dom.split("<section ")))
        .filteredOn(section -> section.contains("&lt;img&gt;&lt;script&gt;alert&lt;/script&gt;%s"))
        .map(section -> section.split("\"")[1])
        .containsExactly("costliest", "limits", "refusals", "surprises", "repeats");
    BufferedImage image = ImageIO.read(picture.toFile());
    assertThat(image.getRGB(0, 200, 40, image.getHeight() - 200, null, 0, 40))
        .as("the blue edge of the advice")
        .contains(0xFF0B6BCB);
  }
}
