package dev.plancast.internal.guard;

import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.statement.Request;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * What identifies a statement in refusals, in the options file and in the statement table. It is
 * the same for all values, in every JVM, and in every release, since operators keep it in files.
 * Immutable.
 *
 * @param text without literals or comments, and with one form for lists of any length
 * @param id 16 hexadecimal digits of that text's SHA-256
 */
public record SqlFingerprint(String text, String id) {

  private static final int MAX_LENGTH = 4_000;
  private static final int ID_BYTES = 8;
  private static final int ENTRY_BYTES = 250;
  private static final BoundedCache<String, SqlFingerprint> KNOWN = new BoundedCache<>();

  private static final String VALUE = "-?\\?(?:::\\w++)?+";
  private static final Pattern VALUE_LIST =
      Pattern.compile(
          "(?i)(\\bin ?\\(|\\barray ?\\[) ?" + VALUE + "(?: ?, ?" + VALUE + ")*+ ?(?=[)\\]])");

  private static final String ROW = "\\((?:[^()]++|\\([^()]*+\\))*+\\)";
  private static final Pattern ROW_LIST =
      Pattern.compile("(?i)(\\b(?:values ?|in ?\\( ?(?=\\(\\?))" + ROW + ")(?: ?, ?" + ROW + ")++");

  /** Returns that of a request's first entry, which stands for a batch. */
  public static SqlFingerprint of(Request request) {
    return of(request.first().script().masked());
  }

  public static SqlFingerprint of(String maskedSql) {
    SqlFingerprint known = KNOWN.get(maskedSql);
    if (known == null) {
      known = workOut(maskedSql);
      KNOWN.put(maskedSql, known, ENTRY_BYTES + 2L * (maskedSql.length() + known.text.length()));
    }
    return known;
  }

  private static SqlFingerprint workOut(String maskedSql) {
    String text = VALUE_LIST.matcher(maskedSql).replaceAll("$1...");
    text = ROW_LIST.matcher(text).replaceAll("$1, ...");
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return new SqlFingerprint(
          MessageText.withoutMiddle(text, MAX_LENGTH), HexFormat.of().formatHex(hash, 0, ID_BYTES));
    } catch (NoSuchAlgorithmException e) {
      throw new LinkageError("Every JVM must have SHA-256", e);
    }
  }
}
