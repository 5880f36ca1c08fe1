package dev.plancast.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.PlancastDriver;
import dev.plancast.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frameworks pin older versions of pgjdbc. Each is loaded here with a copy of the driver. */
@ParameterizedClass(name = "pgjdbc {0}")
@ValueSource(strings = {"42.3.8", "42.7.4"})
class OlderPgjdbcTest {
  private static final TestDatabase DB = TestDatabase.create("");

  private static URLClassLoader loader;
  private static Driver driver;

  @Parameter String version;

  @BeforeParameterizedClassInvocation
  static void load(String version) throws Exception {
    loader =
        new OwnClassesFirst(
            Path.of("target/pgjdbc/postgresql-" + version + ".jar").toUri().toURL(),
            PlancastDriver.class.getProtectionDomain().getCodeSource().getLocation(),
            Differential.class.getProtectionDomain().getCodeSource().getLocation());
    Class.forName("org.postgresql.Driver", true, loader);
    driver =
        (Driver) loader.loadClass(PlancastDriver.class.getName()).getConstructor().newInstance();
  }

  @AfterParameterizedClassInvocation
  static void unload() {
    driver = null;
    loader = null;
  }

  /** In simple mode and with cleanupSavepoints, these versions fail the scripts by themselves. */
  @ParameterizedTest
  @CsvSource({
    "ApplicationName=defaults, plancast.rejectMillis=1e15",
    "autosave=always, plancast.rejectRows=1e15&plancast.rememberSeconds=0",
    "autosave=conservative&prepareThreshold=1, plancast.rejectRows=1e15",
    "prepareThreshold=-1&reWriteBatchedInserts=true, plancast.heavyMillis=0",
  })
  void scriptsLookTheSame(String pgjdbcOptions, String plancastOptions) throws Throwable {
    try {
      loader
          .loadClass(Differential.class.getName())
          .getMethod("assertSame", String.class, String.class, long.class)
          .invoke(
              null,
              DB.plainUrl(pgjdbcOptions),
              DB.url(pgjdbcOptions + "&" + plancastOptions),
              (long) (version + pgjdbcOptions).hashCode());
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  @Test
  void planningLeavesNoSubtransactionUnderAutosave() throws SQLException {
    String url =
        DB.url("autosave=conservative&plancast.rejectMillis=1e15&plancast.rememberSeconds=0");
    try (Connection connection = driver.connect(url, new Properties())) {
      assertThat(connection.getMetaData().getDriverVersion()).isEqualTo(version);
      TestDatabase.execute(connection, "CREATE TEMP TABLE written (id int)");
      connection.setAutoCommit(false);
      for (int i = 0; i < 20; i++) {
        TestDatabase.execute(connection, "INSERT INTO written VALUES (" + i + ")");
        assertThat(connection.getClientInfo("plancast.rows")).isEqualTo("1");
      }

      // Each subtransaction that has written holds a lock on its own id.
      String ids =
          "SELECT count(*) FROM pg_locks"
              + " WHERE locktype = 'transactionid' AND pid = pg_backend_pid()";
      assertThat(TestDatabase.value(connection, ids)).isEqualTo("1");
    }
  }

  /** Takes the models and ONNX Runtime from its parent, as a native library loads only once. */
  private static final class OwnClassesFirst extends URLClassLoader {
    OwnClassesFirst(URL... urls) {
      super(urls, OlderPgjdbcTest.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
          return loaded;
        }
        boolean own =
            name.startsWith("org.postgresql.")
                || findResource(name.replace('.', '/') + ".class") != null;
        return own ? findClass(name) : super.loadClass(name, resolve);
      }
    }
  }
}
