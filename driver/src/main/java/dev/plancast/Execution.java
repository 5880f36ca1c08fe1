package dev.plancast;

import dev.plancast.internal.guard.SqlFingerprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One call of an execute method, as plancast judged it. Threads may share one.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface Execution {

  /** Returns the application's text, literals included. For a batch, that of its first entry. */
  String sql();

  /** Returns that text without comments, and with {@code ?} for each literal. */
  String maskedSql();

  /**
   * Returns 16 hexadecimal digits that stand for the text, whatever its values and in every JVM.
   * The options file, the page and the log know a statement by them.
   */
  default String fingerprint() {
    return SqlFingerprint.of(maskedSql()).id();
  }

  /** Returns the values bound to that text. A stream or a LOB appears as a short description. */
  List<@Nullable Object> values();

  /** Returns the text's SQLCommenter tags, decoded. */
  Map<String, String> tags();

  /** Returns how many statements the call holds: more than one for a batch or a script. */
  int statements();

  /** Returns the estimate. Where only some of the statements have one, it is their sum. */
  Optional<Estimate> estimate();

  /**
   * Returns an estimate that costs no round trip. For a statement that is cheap for all of its
   * values, and so wasn't planned for these, it is the estimate for other values.
   */
  default Optional<Estimate> approximateEstimate() {
    return estimate();
  }

  /** Returns what the guard decided. */
  Verdict verdict();

  /** Returns why the verdict isn't {@link Verdict#ALLOWED}. It holds no value or literal. */
  Optional<String> reason();

  /** Returns the application's frame that made the call, if {@code plancast.caller} is set. */
  Optional<StackTraceElement> caller();

  /** Returns the time that planning, scoring and judging added to the call. */
  double overheadMillis();
}
