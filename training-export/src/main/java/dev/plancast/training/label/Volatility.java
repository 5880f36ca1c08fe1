package dev.plancast.training.label;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names that lead to a volatile function. A read-only transaction still lets one end a session
 * or write through dblink. Matching is by name alone, so it errs towards skipping. Immutable.
 */
final class Volatility {

  // Each row is a name, whether it is written as a call, and the text that it stands for.
  // A volatile function has no text: it is where the search starts.
  private static final String DEFINITIONS =
      """
      SELECT proname::text, true, NULL::text FROM pg_catalog.pg_proc WHERE provolatile = 'v'
      UNION ALL
      SELECT proname, true, pg_catalog.pg_get_functiondef(p.oid)
      FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_language l ON l.oid = prolang
      WHERE provolatile <> 'v' AND prokind = 'f' AND p.oid >= 16384
        AND lanname NOT IN ('c', 'internal')
      UNION ALL
      SELECT proname, true,
        concat_ws('( ', aggtransfn, aggfinalfn, aggcombinefn, aggmtransfn, aggmfinalfn, '')
      FROM pg_catalog.pg_aggregate JOIN pg_catalog.pg_proc p ON p.oid = aggfnoid
      WHERE p.oid >= 16384
      UNION ALL
      SELECT oprname, false, oprcode || '(' FROM pg_catalog.pg_operator WHERE oid >= 16384
      UNION ALL
      SELECT pg_catalog.format_type(casttarget, NULL), false, castfunc::regproc || '('
      FROM pg_catalog.pg_cast WHERE oid >= 16384
      UNION ALL
      SELECT typname, false, pg_catalog.pg_get_constraintdef(c.oid)
      FROM pg_catalog.pg_constraint c JOIN pg_catalog.pg_type t ON t.oid = contypid
      WHERE contype = 'c'
      UNION ALL
      SELECT relname, false, coalesce(pg_catalog.pg_get_viewdef(oid), '')
      FROM pg_catalog.pg_class WHERE relkind = 'v' AND oid >= 16384
      """;

  private static final Pattern WORD = Pattern.compile("([\\p{L}\\p{N}_$]++)(\\s*+\\()?");

  private record Definition(String name, boolean call, String text) {}

  private final Set<String> calls = new HashSet<>();
  private final Set<String> words = new HashSet<>();
  private final Set<String> symbols = new HashSet<>();

  private Volatility() {}

  static Volatility read(Connection connection) throws SQLException {
    Volatility volatility = new Volatility();
    List<Definition> harmless = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(DEFINITIONS)) {
      while (rows.next()) {
        String text = rows.getString(3);
        if (text == null) {
          volatility.add(rows.getString(1), true);
        } else {
          harmless.add(new Definition(rows.getString(1), rows.getBoolean(2), text));
        }
      }
    }
    List<Definition> reaching;
    do {
      reaching = harmless.stream().filter(each -> volatility.isReachedBy(each.text())).toList();
      reaching.forEach(each -> volatility.add(each.name(), each.call()));
    } while (harmless.removeAll(new HashSet<>(reaching)));
    return volatility;
  }

  /**
   * Tells whether a statement, or its verbose plan, names anything that is or hides such a call.
   */
  boolean isReachedBy(String text) {
    String plain = plain(text);
    for (Matcher word = WORD.matcher(plain); word.find(); ) {
      if (words.contains(word.group(1))
          || (word.group(2) != null && calls.contains(word.group(1)))) {
        return true;
      }
    }
    return symbols.stream().anyMatch(plain::contains);
  }

  private void add(String name, boolean call) {
    String plain = plain(name).strip();
    if (!WORD.matcher(plain).matches()) {
      symbols.add(plain);
    } else if (call) {
      calls.add(plain);
    } else {
      words.add(plain);
    }
  }

  // Quotes become spaces, since SELECT"f"() is a call.
  private static String plain(String text) {
    return text.replace("\\\"", "\"").replace('"', ' ').toLowerCase(Locale.ROOT);
  }
}
