package dev.plancast.training.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.Library;
import dev.plancast.training.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows the manual's commands, URLs and SQL in their order, with the tests' database for theirs
 * and a few seconds for ten minutes. {@code .ci/install-check} runs the demo and the installing.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class CommandsTest {

  private static final String GUARDED = Shop.URL.replace("jdbc:", "jdbc:plancast:");
  private static final Pattern WORD = Pattern.compile("'[^']*'|\"[^\"]*\"|\\S+");
  private static final List<String> FILE_OPTIONS =
      List.of("--workload", "--out", "--from", "--model", "--report", "inspect", "refresh");

  @TempDir static Path folder;

  /** So that there are enough however slow the machine is. */
  @BeforeAll
  static void collectLabels() throws InterruptedException {
    Library.collect(Shop.URL, List.of(), folder.resolve("earlier"), 40);
  }

  static List<Snippet> commands() throws IOException {
    return Snippet.lines("(\\./)?plancast (train|collect|refresh|estimate|evaluate|inspect) .*");
  }

  static List<Snippet> urls() throws IOException {
    return Snippet.lines("(spring.datasource.url=)?jdbc:plancast:.*|plancast\\.\\w+=\\S*");
  }

  static List<Snippet> sql() throws IOException {
    return Snippet.in("sql");
  }

  @Order(1)
  @ParameterizedTest
  @MethodSource("commands")
  void eachCommandSucceeds(Snippet snippet) throws IOException {
    List<String> words =
        WORD.matcher(snippet.code())
            .results()
            .map(word -> word.group().replaceAll("^['\"]|['\"]$", ""))
            .toList();
    List<Object> call = new ArrayList<>();
    for (int i = 1; i < words.size(); i++) {
      call.add(standIn(words.get(i - 1), words.get(i)));
    }
    if (words.contains("train") && words.contains("--url")) {
      Path labels = Files.createDirectories(folder.resolve("shop.plancast.labels"));
      for (String name : List.of("labels.jsonl", "snapshot.zip")) {
        Files.copy(folder.resolve("earlier").resolve(name), labels.resolve(name));
      }
    }

    Run run =
        words.contains("train") || words.contains("collect")
            ? quickly(call, 0.01)
            : Run.plancast(call.toArray());

    assertThat(run.status()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource("urls")
  void eachUrlConnects(Snippet snippet) throws SQLException {
    String options =
        snippet
            .code()
            .replaceFirst("^(spring|jdbc)[^?]*\\??", "")
            .replaceAll("(model|record)=([^&]*/)?", "$1=" + folder.toUri().getPath());
    try (Connection connection = DriverManager.getConnection(GUARDED + "&" + options)) {
      assertThat(connection.unwrap(EstimatingConnection.class).estimate(Shop.QUERY).rows())
          .isBetween(1.0, 500.0);
    }
  }

  @ParameterizedTest
  @MethodSource("sql")
  void eachStatementLiftsTheLimitThatItsTagNames(Snippet snippet) throws SQLException {
    try (Connection connection = DriverManager.getConnection(GUARDED + "&plancast.rejectRows=1")) {
      Shop shop = new Shop(connection);

      shop.run(snippet.code());

      assertThatThrownBy(() -> shop.run(snippet.code().replaceAll("/\\*.*\\*/", "")))
          .isInstanceOf(QueryRejectedException.class);
    }
  }

  private static Object standIn(String option, String word) throws IOException {
    if (option.equals("--url")) {
      return Shop.URL;
    }
    if (!FILE_OPTIONS.contains(option)) {
      return word;
    }
    Path file = folder.resolve(Path.of(word).getFileName());
    if (option.equals("--workload")) {
      return Files.writeString(file.resolveSibling("given-" + file.getFileName()), Shop.QUERY);
    }
    return file;
  }

  private static Run quickly(List<Object> call, double minutes) {
    List<Object> bounded = new ArrayList<>(call);
    bounded.addAll(List.of("--minutes", minutes));
    Run run = Run.plancast(bounded.toArray());
    boolean tooQuick = run.status() == 1 && run.err().contains("allow more --minutes");
    return tooQuick && minutes < 1 ? quickly(call, 3 * minutes) : run;
  }
}
