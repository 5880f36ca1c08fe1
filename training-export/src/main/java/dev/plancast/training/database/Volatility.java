package dev.plancast.training.database;

import java.sql.Connection;
import java.sql.SQLException;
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
public final class Volatility {
  // Each row is a name, its kind, and the text that it stands for. A volatile function has no text:
  // it is where the search starts. Stored expressions are read as parse trees, because
  // pg_get_viewdef and its like wait for locks on the tables that they name. Of an index or a
  // table's constraint, planning runs only the immutable functions.
  private static final String DEFINITIONS =
      """
      WITH definition(name, kind, source, tree) AS (
        SELECT proname::text, 'CALL', CASE WHEN lanname IN ('c', 'internal') THEN '' ELSE prosrc END,
          concat(proargdefaults, to_jsonb(p) ->> 'prosqlbody')
        FROM pg_proc p JOIN pg_language l ON l.oid = prolang
        WHERE provolatile <> 'v' AND prokind = 'f' AND p.oid >= 16384
        UNION ALL
        SELECT proname, 'CALL',
          concat_ws('( ', aggtransfn, aggfinalfn, aggcombinefn, aggmtransfn, aggmfinalfn, ''), ''
        FROM pg_aggregate JOIN pg_proc p ON p.oid = aggfnoid WHERE p.oid >= 16384
        UNION ALL
        SELECT oprname, 'NAME', oprcode || '(', '' FROM pg_operator WHERE oid >= 16384
        UNION ALL
        SELECT name, 'NAME', castfunc::regproc || '(', ''
        FROM pg_cast c JOIN pg_type t ON t.oid = casttarget,
          unnest(ARRAY[typname::text, format_type(casttarget, NULL)]) AS name
        WHERE c.oid >= 16384
        UNION ALL
        SELECT typname, 'NAME', '', conbin::text
        FROM pg_constraint JOIN pg_type t ON t.oid = contypid WHERE contype = 'c'
        UNION ALL
        SELECT relname, 'NAME', '', ev_action::text
        FROM pg_rewrite JOIN pg_class c ON c.oid = ev_class
        WHERE relkind = 'v' AND ev_type = '1' AND c.oid >= 16384
        UNION ALL
        SELECT relname, 'POLICY', '', polqual::text
        FROM pg_policy JOIN pg_class c ON c.oid = polrelid
        WHERE relrowsecurity AND polcmd IN ('r', '*')
        UNION ALL
        SELECT relname, 'PLANNED', '', tree
        FROM (SELECT indrelid, concat(indexprs, indpred) FROM pg_index
              UNION ALL SELECT conrelid, conbin::text FROM pg_constraint) AS stored(owner, tree)
        CROSS JOIN unnest(ARRAY[owner, pg_partition_root(owner)::oid]) AS named
        JOIN pg_class c ON c.oid = named
        WHERE tree <> '' AND owner >= 16384)
      SELECT proname::text, 'CALL', NULL FROM pg_proc WHERE provolatile = 'v'
      UNION ALL
      SELECT name, kind, concat(source, ' ', (
        SELECT string_agg(DISTINCT CASE part[1]
          WHEN 'relid' THEN (SELECT relname::text FROM pg_class WHERE oid = part[2]::oid)
          WHEN 'resulttype' THEN (SELECT typname::text FROM pg_type WHERE oid = part[2]::oid)
          ELSE (SELECT proname || '(' FROM pg_proc
                WHERE oid = part[2]::oid AND (kind <> 'PLANNED' OR provolatile = 'i')) END, ' ')
        FROM regexp_matches(
          tree, ':(relid|resulttype|funcid|opfuncid|aggfnoid|winfnoid) ([0-9]+)', 'g') AS part))
      FROM definition""";

  /** A word, and whether a parenthesis follows it, or a comment that may hide one. */
  private static final Pattern WORD =
      Pattern.compile("([\\p{L}\\p{N}_$]++)(\\s*+(?:\\(|/\\*|--))?");

  private enum Kind {
    CALL,
    NAME,
    /** A table whose row policy is the text. */
    POLICY,
    /** A table whose index or constraint is the text. */
    PLANNED
  }

  private record Definition(String name, Kind kind, String text) {}

  private final Names always = new Names();
  private final Names underPolicies = new Names();

  private Volatility() {}

  public static Volatility read(Connection connection) throws SQLException {
    Volatility volatility = new Volatility();
    List<Definition> definitions = new ArrayList<>();
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(
          DEFINITIONS,
          row -> {
            String text = row.getString(3);
            if (text == null) {
              volatility.always.add(row.getString(1), Kind.CALL);
              volatility.underPolicies.add(row.getString(1), Kind.CALL);
            } else {
              definitions.add(
                  new Definition(row.getString(1), Kind.valueOf(row.getString(2)), text));
            }
          });
    }
    volatility.always.follow(definitions.stream().filter(it -> it.kind() != Kind.POLICY).toList());
    volatility.underPolicies.follow(definitions);
    return volatility;
  }

  /** Tells whether a statement, or its verbose plan, names what is or hides such a call. */
  public boolean isReachedBy(String text) {
    return always.occurIn(text);
  }

  /** Tells whether a statement would reach such a call if its tables' row policies applied. */
  boolean isReachedUnderPolicies(String sql) {
    return underPolicies.occurIn(sql);
  }

  private static final class Names {
    private final Set<String> calls = new HashSet<>();
    private final Set<String> words = new HashSet<>();
    private final Set<String> symbols = new HashSet<>();

    /** Adds the names of the definitions that lead to these, in any number of steps. */
    void follow(List<Definition> definitions) {
      Set<Definition> harmless = new HashSet<>(definitions);
      List<Definition> reaching;
      do {
        reaching = harmless.stream().filter(each -> occurIn(each.text())).toList();
        reaching.forEach(each -> add(each.name(), each.kind()));
        reaching.forEach(harmless::remove);
      } while (!reaching.isEmpty());
    }

    boolean occurIn(String text) {
      String plain = plain(text);
      for (Matcher word = WORD.matcher(plain); word.find(); ) {
        if (words.contains(word.group(1))
            || (word.group(2) != null && calls.contains(word.group(1)))) {
          return true;
        }
      }
      return symbols.stream().anyMatch(plain::contains);
    }

    void add(String name, Kind kind) {
      String plain = plain(name).strip();
      if (!WORD.matcher(plain).matches()) {
        symbols.add(plain);
      } else if (kind == Kind.CALL) {
        calls.add(plain);
      } else {
        words.add(plain);
      }
    }

    // Quotes become spaces, since SELECT"f"() is a call. A doubled quote is one of a name's own.
    private static String plain(String text) {
      return text.replace("\\\"", "\"")
          .replace("\"\"", "\"")
          .replace('"', ' ')
          .toLowerCase(Locale.ROOT);
    }
  }
}
