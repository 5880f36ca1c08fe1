package dev.plancast.internal.inference;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import dev.plancast.internal.thread.StartupTask;
import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

/**
 * ONNX Runtime's one environment in this JVM. Its native library is unpacked and loaded on a thread
 * of our own, so that this overlaps with reading a model, and so that the shutdown hook which ONNX
 * Runtime adds keeps no application's class loader.
 */
final class OnnxEnvironment {
  private static final StartupTask<OrtEnvironment> LOADING =
      new StartupTask<>("plancast-runtime-load", OnnxEnvironment::load);

  private OnnxEnvironment() {}

  static void startLoading() {
    LOADING.start();
  }

  /** Waits for the environment, or throws {@link RuntimeUnavailableException}. */
  static OrtEnvironment get() {
    return LOADING.result();
  }

  private static OrtEnvironment load() {
    try {
      OrtEnvironment environment = OrtEnvironment.getEnvironment();
      keepThroughShutdown();
      environment.setTelemetry(false);
      return environment;
    } catch (LinkageError | OrtException | RuntimeException e) {
      throw new RuntimeUnavailableException(
          "ONNX Runtime's native library can't be loaded (" + advice(e) + ")", e);
    }
  }

  /**
   * ONNX Runtime's shutdown hook releases the environment while the application's own hooks may
   * still be sending statements. The native side counts references, so one more keeps it until the
   * process ends. The Java API has no public way to take one.
   */
  private static void keepThroughShutdown() {
    try {
      Field api =
          Class.forName("ai.onnxruntime.OnnxRuntime", false, OrtEnvironment.class.getClassLoader())
              .getDeclaredField("ortApiHandle");
      Method acquire =
          OrtEnvironment.class.getDeclaredMethod(
              "createHandle", long.class, int.class, String.class);
      api.setAccessible(true);
      acquire.setAccessible(true);
      acquire.invoke(
          null,
          api.getLong(null),
          OrtLoggingLevel.ORT_LOGGING_LEVEL_WARNING.getValue(),
          "plancast");
    } catch (ReflectiveOperationException | RuntimeException e) {
      System.getLogger("dev.plancast")
          .log(Level.DEBUG, "With this ONNX Runtime, no model can be opened during shutdown", e);
    }
  }

  private static String advice(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof IllegalCallerException) {
        Module module = OrtEnvironment.class.getModule();
        return "this JVM denies native access: start it with --enable-native-access="
            + (module.isNamed() ? module.getName() : "ALL-UNNAMED");
      } else if (message.contains("Shutdown in progress")) {
        return "the JVM is shutting down";
      } else if (message.contains("java.library.path") || message.startsWith("Unsupported ")) {
        return "it has none for "
            + System.getProperty("os.name")
            + " on "
            + System.getProperty("os.arch");
      } else if (message.contains("another classloader")) {
        return "another application has loaded it: share the driver's jar between them";
      }
    }
    return "on Linux it needs glibc 2.27 or later, and a temporary folder that allows programs";
  }
}
