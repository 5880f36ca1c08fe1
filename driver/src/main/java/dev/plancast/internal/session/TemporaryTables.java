package dev.plancast.internal.session;

import dev.plancast.internal.statement.Request;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;

/**
 * The names of a session's temporary tables, which may have been dropped since. For one thread at a
 * time.
 */
final class TemporaryTables {
  /** A session that makes up names without end has the earlier ones forgotten. */
  private static final int MOST_NAMES = 200;

  private final Set<String> names = new LinkedHashSet<>();

  void add(String name) {
    if (!name.isEmpty() && names.add(name.toLowerCase(Locale.ROOT)) && names.size() > MOST_NAMES) {
      names.remove(names.iterator().next());
    }
  }

  boolean areUsedBy(Request request) {
    return !names.isEmpty()
        && request.queries().stream()
            .map(query -> query.command().masked())
            .distinct()
            .anyMatch(this::areNamedIn);
  }

  boolean areNamedIn(String sql) {
    String text = names.isEmpty() ? "" : sql.toLowerCase(Locale.ROOT);
    for (String name : names) {
      for (int at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
        if (!isInWord(text, at - 1) && !isInWord(text, at + name.length())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isInWord(String text, int index) {
    return index >= 0
        && index < text.length()
        && Character.isJavaIdentifierPart(text.charAt(index));
  }
}
