package dev.plancast;

import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectTest {

  private static final TestDatabase DB = TestDatabase.create("");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plancast.rejectMilis=5 | Unknown option plancast.rejectMilis. The options are plancast.model,",
        "plancast.rejectMillis=-1 | plancast.rejectMillis must be a non-negative decimal, or off, not '-1'",
        "plancast.warnRows=NaN | plancast.warnRows must be a non-negative decimal",
        "plancast.warnRows=5d | plancast.warnRows must be a non-negative decimal",
        "plancast.rejectRows | plancast.rejectRows must be a non-negative decimal",
        "plancast.bound=mid | plancast.bound must be low, point or high, not 'mid'",
        "plancast.device=tpu | plancast.device must be auto, cpu or cuda",
        "plancast.dryRun=yes | plancast.dryRun must be true or false",
        "plancast.sample=2 | plancast.sample must be a decimal from 0 to 1",
        "plancast.heavySlots=0 | plancast.heavySlots must be a whole number above 0",
        "plancast.tagLimits=a=b:rejectMilis=1 | plancast.tagLimits must be rules such as",
        "plancast.model=100% | plancast.model has a stray %",
        "plancast.model=classpath:none | classpath:none isn't on the class path",
        "plancast.listeners=com.example.None | com.example.None, which isn't on the class path",
        "plancast.policy=java.lang.String | which doesn't implement dev.plancast.AdmissionPolicy",
        "plancast.listeners=dev.plancast.Heard | which must be public",
      })
  void badOptionFailsTheConnectAndSaysWhatIsAllowed(String option, String message) {
    assertThatThrownBy(() -> DB.connect(option))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining(message);
  }

  @Test
  void missingOrTruncatedModelFailsTheConnectByName(@TempDir Path folder) throws IOException {
    Path truncated = Files.write(folder.resolve("cut.plancast"), new byte[] {'P', 'K', 3, 4, 20});

    for (Path model : List.of(truncated, folder.resolve("missing.plancast"))) {
      assertThatThrownBy(() -> DB.connect("plancast.model=" + model))
          .isInstanceOf(SQLException.class)
          .hasMessageContaining(model.getFileName().toString())
          .hasNoCause();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:plancast:mysql://HOST/db?password=hunter2",
        "jdbc:plancast:postgresql://HOST?password=hunter2",
        "jdbc:plancast:postgresql://127.0.0.1:port/db?password=hunter2",
        "jdbc:plancast:postgresql://me:hunter2@HOST/db",
        "jdbc:plancast:postgresql://me:a/hunter2@HOST/db",
        "jdbc:plancast:postgresql://HOST&password=hunter2",
        "jdbc:plancast:postgresql://HOST/db&password=hunter2",
        "jdbc:plancast:postgresql://HOST/db?password=hunter2%",
        "jdbc:plancast:postgresql://HOST/db?plancast.bound=low;password=hunter2"
      })
  void badUrlGivesNoPasswordAway(String pattern) {
    String url = pattern.replace("HOST", DB.url("").split("/")[2]);
    try (CapturedLog log = new CapturedLog("org.postgresql")) {
      assertThatThrownBy(() -> DriverManager.getConnection(url))
          .hasMessageMatching("The URL is malformed.*|plancast.bound must be.*")
          .hasMessageNotContaining("hunter2");
      assertThat(log.lines).noneMatch(line -> line.contains("hunter2"));
    }
  }

  @Test
  void serversOwnRefusalComesThrough() {
    assertThatThrownBy(() -> new TestDatabase("absent").connect(""))
        .hasFieldOrPropertyWithValue("SQLState", "3D000");
  }

  @Test
  void urlComesBeforePropertiesBeforeSystemProperties() throws SQLException {
    Properties none = new Properties();
    Properties off = new Properties();
    off.setProperty("plancast.warnRows", "off");
    System.setProperty("plancast.warnRows", "0");
    try {
      assertThat(warns("", none)).isTrue();
      assertThat(warns("", off)).isFalse();
      assertThat(warns("plancast.warnRows=0", off)).isTrue();
    } finally {
      System.clearProperty("plancast.warnRows");
    }
  }

  @Test
  void otherOptionsReachPgjdbcUntouched() throws SQLException {
    try (Connection connection = DB.connect("ApplicationName=a%26b&plancast.bound=high")) {
      assertThat(value(connection, "SHOW application_name")).isEqualTo("a&b");
      assertThat(connection.getMetaData().getURL()).isEqualTo(DB.plainUrl("ApplicationName=a%26b"));
    }
  }

  @Test
  void urlMayNameSeveralHosts() throws SQLException {
    String url = DB.url("loadBalanceHosts=true").replaceFirst("//([^/]+)", "//$1,$1");
    try (Connection connection = DriverManager.getConnection(url)) {
      assertThat(value(connection, "SELECT 1")).isEqualTo("1");
      assertThat(connection.getClientInfo("plancast.rows")).isEqualTo("1");
    }
  }

  @Test
  void otherDriversUrlsAreLeftAlone() throws SQLException {
    PlancastDriver driver = new PlancastDriver();

    assertThat(driver.acceptsURL(DB.url(""))).isTrue();
    assertThat(driver.acceptsURL(DB.plainUrl(""))).isFalse();
    assertThat(driver.connect(DB.plainUrl(""), null)).isNull();
  }

  @Test
  void manualListsEveryOptionWithItsDefault() throws Exception {
    DriverPropertyInfo[] all = new PlancastDriver().getPropertyInfo(DB.url(""), null);
    List<String> documented =
        Files.readAllLines(Path.of("../docs/options.md")).stream()
            .filter(line -> line.matches("\\| `plancast\\.\\w+` \\|.*\\|.*\\|"))
            .map(line -> line.split("\\|"))
            .map(cells -> (cells[1] + cells[2]).replaceAll("`|none|built in", "").strip())
            .toList();

    assertThat(all).anyMatch(option -> option.name.equals("sslmode"));
    assertThat(documented)
        .isEqualTo(
            Arrays.stream(all)
                .filter(option -> option.name.startsWith("plancast."))
                .map(option -> (option.name + "  " + option.value).strip())
                .toList());
  }

  private static boolean warns(String options, Properties properties) throws SQLException {
    try (Connection connection = DriverManager.getConnection(DB.url(options), properties)) {
      value(connection, "SELECT 1");
      return connection.getWarnings() != null;
    }
  }
}
