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

  /** Otherwise a wrapper fails a fixture, or passes for an ancient server and has tests skipped. */
  private static final Pattern TYPE_TEST =
      Pattern.compile("\\b(conn?) instanceof (?:Pg|Base)Connection\\b");

  private Patches() {}

  static String apply(String className, String source) {
    String unwrapping =
        CAST.matcher(source).replaceAll(Casts.class.getName() + ".unwrap($1.class, $2)");
    String patched = TYPE_TEST.matcher(unwrapping).replaceAll("$1 != null");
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
    return replace(
        source, url, url + ".replace(\"jdbc:\", System.getProperty(\"" + PREFIX + "\"))");
  }

  private static String replace(String source, String old, String replacement) {
    if (!source.contains(old)) {
      throw new IllegalStateException("The suite no longer has " + old);
    }
    return source.replace(old, replacement);
  }
}
