package dev.plancast.internal.statement;

import dev.plancast.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What a statement names, whatever its values are. Immutable.
 *
 * @param written the tables that it writes to
 * @param functions the words that a parenthesis follows, which include the functions that it calls
 * @param deletes whether it may delete rows, and so follow foreign keys
 * @param locks whether it locks rows or takes an advisory lock
 */
public record Names(
    List<TableName> written, Set<String> functions, boolean deletes, boolean locks) {
  static final Names NONE = new Names(List.of(), Set.of(), false, false);

  static Names in(Tokens s) {
    List<TableName> written = new ArrayList<>();
    Set<String> functions = new HashSet<>();
    boolean locks = false;
    for (int i = 0; i < s.size(); i++) {
      if (s.isName(i) && s.is(i + 1, "(")) {
        functions.add(s.name(i));
      }
      locks |= s.is(i, "for") && s.isAny(i + 1, "update", "share", "no", "key");
      if (precedesTarget(s, i)) {
        int at = s.is(i + 1, "only") ? i + 2 : i + 1;
        written.add(
            s.is(at + 1, ".")
                ? new TableName(s.name(at), s.name(at + 2))
                : new TableName("", s.name(at)));
      }
    }
    return new Names(
        List.copyOf(written),
        Set.copyOf(functions),
        s.contains("delete"),
        locks || functions.stream().anyMatch(name -> name.contains("advisory")));
  }

  private static boolean precedesTarget(Tokens s, int at) {
    return (s.is(at, "into") && s.isAny(at - 1, "insert", "merge"))
        || (s.is(at, "from") && s.is(at - 1, "delete"))
        || (s.is(at, "update") && !s.isAny(at - 1, "for", "key", "do", "then"));
  }
}
