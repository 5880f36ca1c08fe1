package dev.plancast.internal.statement;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.statement.SessionChange.Assign;
import dev.plancast.internal.statement.SessionChange.Reset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a statement does to its session. Whatever it doesn't understand is {@link
 * SessionChange#UNKNOWN}, which is always safe. Immutable.
 */
public final class SessionChanges {
  /** Stands for a text that can't be read, and so might do anything. */
  static final SessionChanges ANY =
      new SessionChanges(
          List.of(SessionChange.UNKNOWN, new SessionChange.ChangeSchema(true, false)), List.of());

  private static final Pattern DDL =
      Pattern.compile("(?i)\\b(create|alter|drop|truncate|analy[sz]e|execute|grant|revoke)\\b");
  private static final Pattern CODE =
      Pattern.compile("(?i)current_setting|set_config|\\b(function|procedure|routine)\\b");
  private static final Pattern REPLACED_FUNCTION =
      Pattern.compile("(?i)\\b(replace|alter|drop)\\s+(function|routine)\\b");
  private static final Pattern PLAIN_NAME = Pattern.compile("[a-z_][a-z0-9_]*");

  private final List<SessionChange> fixed;
  private final List<SetConfig> calls;

  private SessionChanges(List<SessionChange> fixed, List<SetConfig> calls) {
    this.fixed = fixed;
    this.calls = calls;
  }

  /** Returns what {@code Connection.setSchema} does. */
  public static SessionChange ofSchema(@Nullable String schema) {
    return schema == null
        ? new Reset("search_path", false)
        : new Assign("search_path", inList(schema), false);
  }

  /** Returns the changes of a run with these values, in order. */
  public List<SessionChange> with(List<Parameter> values) {
    if (calls.isEmpty()) {
      return fixed;
    }
    List<SessionChange> changes = new ArrayList<>(calls.size());
    for (SetConfig call : calls) {
      changes.add(call.with(values));
    }
    return changes;
  }

  /** Reads a statement that isn't a plain query. */
  static SessionChanges read(Tokens s, Effect effect) {
    List<SetConfig> calls = SetConfig.readAll(s);
    return new SessionChanges(calls.isEmpty() ? changesOf(s, effect) : List.of(), calls);
  }

  private static List<SessionChange> changesOf(Tokens s, Effect effect) {
    String last = s.name(s.size() - 1);
    return switch (s.lowerCase(0)) {
      case "set" -> effect == Effect.SETTING ? set(s) : List.of();
      case "reset" -> reset(s.from(1));
      case "discard" -> s.is(1, "all") ? List.of(new SessionChange.ResetAll(true)) : List.of();
      case "savepoint" -> List.of(new SessionChange.MakeSavepoint(last));
      case "release" -> List.of(new SessionChange.ReleaseSavepoint(last));
      case "begin", "start" -> List.of(new SessionChange.BeginTransaction());
      case "commit", "end" -> List.of(new SessionChange.EndTransaction(true));
      case "rollback", "abort" ->
          List.of(
              s.contains("to")
                  ? new SessionChange.RollBackTo(last)
                  : new SessionChange.EndTransaction(false));
      case "prepare" ->
          s.is(1, "transaction") && s.size() == 3
              ? List.of(new SessionChange.EndTransaction(true))
              : List.of();
      case "deallocate" -> List.of();
      case "execute" -> List.of(SessionChange.UNKNOWN);
      case "do" ->
          DDL.matcher(s.preparedText()).find()
              ? List.of(SessionChange.UNKNOWN, schemaChange(s))
              : List.of(SessionChange.UNKNOWN);
      default -> {
        List<SessionChange> changes = new ArrayList<>();
        if (effect == Effect.SESSION || s.contains("set_config")) {
          changes.add(SessionChange.UNKNOWN);
        }
        if (effect == Effect.SCHEMA) {
          changes.add(temporaryTable(s).orElseGet(() -> schemaChange(s)));
        }
        yield changes;
      }
    };
  }

  private static SessionChange schemaChange(Tokens s) {
    String text = s.preparedText();
    return new SessionChange.ChangeSchema(
        CODE.matcher(text).find(), REPLACED_FUNCTION.matcher(text).find());
  }

  private static Optional<SessionChange> temporaryTable(Tokens s) {
    int at = s.is(0, "create") ? 1 : s.find("into") + 1;
    boolean temporary = false;
    while (s.isAny(at, "or", "replace", "global", "local", "temp", "temporary", "recursive")
        || s.isAny(at, "table", "view", "if", "not", "exists", "pg_temp", ".")) {
      temporary |= s.isAny(at++, "temp", "temporary", "pg_temp");
    }
    return temporary
        ? Optional.of(new SessionChange.CreateTemporary(s.name(at)))
        : Optional.empty();
  }

  private static List<SessionChange> set(Tokens statement) {
    boolean local = statement.is(1, "local") && !statement.is(2, ".");
    boolean scoped =
        local || (statement.is(1, "session") && !statement.isAny(2, ".", "authorization"));
    Tokens s = statement.from(scoped ? 2 : 1);
    if (s.is(0, "session") && s.is(1, "authorization")) {
      return List.of(SessionChange.UNKNOWN);
    } else if (s.is(0, "time") && s.is(1, "zone")) {
      return List.of(assign("timezone", s.from(2), local));
    }
    int to = s.find("to", "=");
    if (to < s.size()) {
      return List.of(assign(settingName(s.slice(0, to)), s.from(to + 1), local));
    } else if (s.isAny(0, "role", "schema")) {
      return List.of(assign(s.is(0, "role") ? "role" : "search_path", s.from(1), local));
    }
    // The rest are the encoding, the XML option and modes of transactions, or else FROM CURRENT.
    return s.contains("current") ? List.of(SessionChange.UNKNOWN) : List.of();
  }

  private static List<SessionChange> reset(Tokens s) {
    if (s.size() == 1 && s.is(0, "all")) {
      return List.of(new SessionChange.ResetAll(false));
    } else if (s.is(0, "session") && s.is(1, "authorization")) {
      return List.of(SessionChange.UNKNOWN);
    }
    return List.of(
        new Reset(s.is(0, "time") && s.is(1, "zone") ? "timezone" : settingName(s), false));
  }

  private static SessionChange assign(String name, Tokens values, boolean local) {
    if (values.size() == 1
        && (values.is(0, "default") || (values.is(0, "local") && name.equals("timezone")))) {
      return new Reset(name, local);
    }
    StringJoiner list = new StringJoiner(", ");
    for (int i = 0; i < values.size(); i += 2) {
      String item = values.constant(i);
      if (item == null || (i + 1 < values.size() && !values.is(i + 1, ","))) {
        return new Assign(name, null, local);
      }
      list.add(name.equals("search_path") ? inList(item) : item);
    }
    return new Assign(name, list.toString(), local);
  }

  private static String inList(String name) {
    return PLAIN_NAME.matcher(name).matches() ? name : Quotes.name(name);
  }

  private static String settingName(Tokens s) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < s.size(); i++) {
      name.append(s.name(i));
    }
    return name.toString().toLowerCase(Locale.ROOT);
  }
}
