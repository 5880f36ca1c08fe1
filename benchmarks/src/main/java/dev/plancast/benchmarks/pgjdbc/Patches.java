package dev.plancast.benchmarks.pgjdbc;

import java.util.regex.Pattern;

/** The changes that the suite's sources get. Both drivers run the same changed suite. */
final class Patches {

  /** The system property that holds what the suite's URLs start with, in place of "jdbc:". */
  static final String PREFIX = "suite.prefix";

  /** A cast in a fixture would hide all of its class's tests, so variables are unwrapped. */
  private static final Pattern CAST =
      Pattern.compile(
          "\\(((?:org\\.postgresql\\.)?(?:P[Gg]|Base)\\w*(?:Connection|Statement))\\) (\\w+)(?!\\w|\\s*[.(])");

  private Patches() {}

  static String apply(String className, String source) {
    String patched =
        CAST.matcher(source).replaceAll(Casts.class.getName() + ".unwrap($1.class, $2)");
    return switch (className) {
      case "org.postgresql.test.TestUtil" -> testUtil(patched);
      case "org.postgresql.test.util.StrangeProxyServer" ->
          replace(
              patched,
              "new ServerSocket(0)",
              "new ServerSocket(0, 50, java.net.InetAddress.getLoopbackAddress())");
      default -> patched;
    };
  }

  private static String testUtil(String source) {
    String url = "getURL(propsWithDefaults)";
    String swapped =
        replace(source, url, url + ".replace(\"jdbc:\", System.getProperty(\"" + PREFIX + "\"))");
    // Otherwise any wrapper passes for an ancient server, and tests are skipped in silence.
    return replace(swapped, "con instanceof PgConnection", "con != null");
  }

  private static String replace(String source, String old, String replacement) {
    if (!source.contains(old)) {
      throw new IllegalStateException("The suite no longer has " + old);
    }
    return source.replace(old, replacement);
  }
}
