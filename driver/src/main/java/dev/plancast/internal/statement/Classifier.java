package dev.plancast.internal.statement;

/** Tells from a statement's words what it is, and which part of it EXPLAIN can take. */
final class Classifier {

  /** A statement's kind and effect, and the tokens to plan if it has a plan. */
  record Reading(Kind kind, Effect effect, Tokens query) {}

  private Classifier() {}

  static Reading read(Tokens statement) {
    return statement.is(0, "explain") ? explain(statement) : plain(statement);
  }

  private static Reading plain(Tokens s) {
    return switch (s.lowerCase(0)) {
      case "select", "with", "values", "table", "insert", "update", "delete", "merge", "(" ->
          query(s);
      case "declare" -> new Reading(Kind.INDIRECT, Effect.NONE, s);
      case "execute" -> new Reading(execute(s), Effect.NONE, s);
      case "create" -> new Reading(create(s), Effect.SCHEMA, s);
      case "copy" ->
          s.is(1, "(")
              ? indirect(query(s.slice(2, 1 + s.from(1).find(")"))))
              : new Reading(Kind.OPAQUE, Effect.NONE, s);
      case "call", "{" -> new Reading(Kind.OPAQUE, Effect.SESSION, s);
      case "do", "refresh" -> new Reading(Kind.OPAQUE, Effect.SCHEMA, s);
      default -> new Reading(Kind.UTILITY, effectOfUtility(s), s);
    };
  }

  private static Effect effectOfUtility(Tokens s) {
    return switch (s.lowerCase(0)) {
      case "show", "listen", "unlisten", "notify", "fetch", "move", "close" -> Effect.NONE;
      case "savepoint", "release", "checkpoint" -> Effect.NONE;
      case "begin", "start" ->
          s.contains("isolation", "read", "deferrable") ? Effect.PRECEDES_SNAPSHOT : Effect.NONE;
      case "lock" -> Effect.PRECEDES_SNAPSHOT;
      case "commit", "end", "rollback", "abort" -> Effect.TRANSACTION_END;
      case "set", "reset" ->
          s.isAny(1, "transaction", "constraints") ? Effect.TRANSACTION_MODE : Effect.SETTING;
      case "discard", "prepare", "deallocate" -> Effect.SESSION;
      default -> Effect.SCHEMA;
    };
  }

  private static Reading query(Tokens s) {
    int into = s.find("into");
    if (into < s.size() && !s.isAny(into - 1, "insert", "merge")) {
      return new Reading(Kind.INDIRECT, Effect.SCHEMA, s);
    }
    boolean sets =
        s.contains("set_config", "\"set_config\"")
            || (s.is(0, "update") && s.contains("pg_settings"));
    return new Reading(Kind.QUERY, sets ? Effect.SESSION : Effect.NONE, s);
  }

  /** EXPLAIN evaluates the arguments of EXECUTE, so they must not call anything. */
  private static Kind execute(Tokens s) {
    for (int i = 3; i < s.size() - 1; i++) {
      boolean constant =
          s.type(i) == Token.STRING
              || s.type(i) == Token.NUMBER
              || s.isAny(i, ",", "-", "null", "true", "false");
      if (!constant) {
        return Kind.OPAQUE;
      }
    }
    return Kind.INDIRECT;
  }

  private static Kind create(Tokens s) {
    int object = 1;
    while (s.isAny(object, "global", "local", "temp", "temporary", "unlogged")) {
      object++;
    }
    int as = s.find("as");
    boolean noData = s.is(s.size() - 2, "no") && s.is(s.size() - 1, "data");
    if (!s.isAny(object, "table", "materialized") || as == s.size() || noData) {
      return Kind.UTILITY;
    }
    return s.is(as + 1, "execute") ? execute(s.from(as + 1)) : Kind.INDIRECT;
  }

  /** With ANALYZE, the statement really runs. */
  private static Reading explain(Tokens s) {
    int body = 1;
    boolean runs = false;
    if (s.is(1, "(")) {
      body = 2 + s.from(1).find(")");
      for (int i = 2; i < body; i++) {
        runs |= s.isAny(i, "analyze", "analyse") && !s.isAny(i + 1, "false", "off", "0");
      }
    } else if (s.isAny(1, "analyze", "analyse")) {
      body = s.is(2, "verbose") ? 3 : 2;
      runs = true;
    }
    return runs ? indirect(plain(s.from(body))) : new Reading(Kind.UTILITY, Effect.NONE, s);
  }

  private static Reading indirect(Reading inner) {
    Kind kind = inner.kind == Kind.QUERY ? Kind.INDIRECT : inner.kind;
    return new Reading(kind, inner.effect, inner.query);
  }
}
