package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtLoggingLevel;
import dev.plancast.EstimatingConnection;
import dev.plancast.PlancastDriver;
import dev.plancast.training.TestPostgres;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ONNX Runtime inside someone else's JVM. Each test needs a JVM of its own. */
class RuntimeLifetimeTest {
  private static final Path THIS_JDK = Path.of(System.getProperty("java.home"));
  private static final String BUILTIN =
      TestPostgres.newDatabase("CREATE TABLE customer (id int)").replace("jdbc:", "jdbc:plancast:");

  /** Returns where a URL's estimate comes from. As a deployed application, it is loaded anew. */
  public static final class Application implements Function<String, String> {
    @Override
    public String apply(String url) {
      try (Connection connection = new PlancastDriver().connect(url, null)) {
        EstimatingConnection db = connection.unwrap(EstimatingConnection.class);
        return db.estimate("TABLE customer").source().toString();
      } catch (SQLException e) {
        return e.toString();
      }
    }

    public static void main(String[] urls) {
      System.out.println(new Application().apply(urls[0]));
    }
  }

  /** Has its own thread options for ONNX Runtime, and opens a second model while it shuts down. */
  static final class GracefulShutdown {
    public static void main(String[] urls) throws Exception {
      try (OrtEnvironment.ThreadingOptions threads = new OrtEnvironment.ThreadingOptions()) {
        threads.setGlobalIntraOpNumThreads(1);
        OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_WARNING, "own", threads);
      }
      System.out.println(new Application().apply(urls[0]));
      Runtime.getRuntime().addShutdownHook(new Thread(() -> afterOtherHooks(urls[1])));
    }

    private static void afterOtherHooks(String url) {
      try {
        Thread.sleep(500);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
      System.out.println(new Application().apply(url));
    }
  }

  /** Holds the driver, as a container's shared folder does, and undeploys an application. */
  static final class Container {
    public static void main(String[] urls) throws Exception {
      WeakReference<ClassLoader> loader = deploy(urls[0]);
      for (int i = 0; i < 20 && loader.get() != null; i++) {
        System.gc();
        Thread.sleep(50);
      }
      System.out.println(loader.get() == null ? "collected" : "kept");
    }

    @SuppressWarnings("unchecked")
    private static WeakReference<ClassLoader> deploy(String url) throws Exception {
      String name = Application.class.getName();
      URL[] classes = {Application.class.getProtectionDomain().getCodeSource().getLocation()};
      try (URLClassLoader loader =
          new URLClassLoader(classes) {
            @Override
            public Class<?> loadClass(String wanted) throws ClassNotFoundException {
              return wanted.equals(name) ? findClass(wanted) : super.loadClass(wanted);
            }
          }) {
        Thread.currentThread().setContextClassLoader(loader);
        Object application = loader.loadClass(name).getConstructor().newInstance();
        System.out.println(((Function<String, String>) application).apply(url));
        Thread.currentThread().setContextClassLoader(null);
        return new WeakReference<>(loader);
      }
    }
  }

  /** Exits while the runtime is still loading. */
  static final class ShortProgram {
    public static void main(String[] urls) throws SQLException {
      new PlancastDriver().connect(urls[0], null).close();
      System.exit(0);
    }
  }

  @TempDir Path folder;

  @Test
  void aModelOpensDuringShutdownBesideTheApplicationsOwnUse() throws Exception {
    assertThat(run(THIS_JDK, "-ea", GracefulShutdown.class)).containsExactly("builtin", "model");
  }

  @Test
  void aSharedDriverKeepsNoUndeployedApplication() throws Exception {
    assertThat(run(THIS_JDK, "-ea", Container.class)).containsExactly("builtin", "collected");
  }

  @Test
  void anExitWhileLoadingLeavesNoFiles() throws Exception {
    run(THIS_JDK, "-ea", ShortProgram.class);
    try (Stream<Path> files = Files.walk(folder.resolve("tmp"))) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
  }

  @Test
  void deniedNativeAccessNamesTheFlag() throws Exception {
    Optional<Path> jdk = jdkFrom24();
    assumeTrue(jdk.isPresent(), "No JDK 24 or later is installed beside this one");
    assertThat(run(jdk.get(), "--illegal-native-access=deny", Application.class))
        .containsExactly("planner");
    assertThat(Files.readString(folder.resolve("log")))
        .contains("--enable-native-access=ALL-UNNAMED")
        .doesNotContain("glibc");
  }

  private static Optional<Path> jdkFrom24() throws IOException {
    try (Stream<Path> jdks = Files.list(THIS_JDK.getParent())) {
      for (Path jdk : jdks.toList()) {
        Path release = jdk.resolve("release");
        if (Files.isRegularFile(release)
            && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(2[4-9]|[3-9]\\d).*")) {
          return Optional.of(jdk);
        }
      }
    }
    return Optional.empty();
  }

  private List<String> run(Path jdk, String option, Class<?> program) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                jdk.resolve("bin/java").toString(),
                option,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + Files.createDirectory(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                program.getName(),
                BUILTIN,
                BUILTIN
                    + "&plancast.model="
                    + Path.of("src/test/resources/releases/0.1/shop.plancast"))
            .redirectError(log.toFile())
            .start();
    List<String> output = process.inputReader().lines().toList();
    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    return output;
  }
}
