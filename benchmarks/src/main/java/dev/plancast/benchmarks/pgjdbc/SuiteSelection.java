package dev.plancast.benchmarks.pgjdbc;

import java.util.List;
import java.util.regex.Pattern;

/** Which of the suite's classes run. Read the suite again before changing its version. */
final class SuiteSelection {

  /** These dial or resolve something other than loopback, or need servers besides ours. */
  private static final List<String> BEYOND_LOOPBACK =
      List.of(
          ".ConnectTimeoutTest", // Dials an unroutable private address.
          ".ConnectionValidTest", // Dials the wildcard address.
          ".DriverTest", // Resolves made-up names, and dials a documentation address.
          ".HostSpecTest", // Resolves public names.
          ".LoginTimeoutTest", // Resolves and dials the machine's own name.
          ".SocksProxyTest", // Names a made-up proxy.
          ".gss.",
          ".hostchooser.",
          ".ssl.");

  /** These test pgjdbc's own data sources, which take no plancast URL. */
  private static final List<String> DATA_SOURCES = List.of(".optional.", ".xa.");

  private static final Pattern CONNECTS =
      Pattern.compile("\\bopen(Privileged)?DB\\(|extends (BaseTest4|EscapeSyntaxCallModeBaseTest)");

  private SuiteSelection() {}

  /** Leaves out unit tests of pgjdbc's insides too: with no connection, they can't differ. */
  static boolean includes(String className, String source) {
    return className.endsWith("Test")
        && !source.contains("abstract class " + className.replaceFirst(".*\\.", ""))
        && CONNECTS.matcher(source).find()
        && BEYOND_LOOPBACK.stream().noneMatch(className::contains)
        && DATA_SOURCES.stream().noneMatch(className::contains);
  }
}
