package dev.plancast.internal.observe.learn;

import dev.plancast.internal.jvm.Digest;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.Script;
import java.util.List;

/**
 * Which statement ran, with which values, in what kind of session. It holds digests, and no text or
 * value. Immutable.
 *
 * @param statement equal for texts that differ only in their literals, under settings of equal
 *     values
 * @param values equal for the same text with the same bound values too
 */
record StatementKey(long statement, long values) {

  /** Returns the key of a history, from the text without its literals. */
  static long statementOf(String masked, long settings) {
    // A string caches its hash code. Statements that collide are told apart by values and plan.
    return Digest.of(Digest.of(settings, masked.hashCode()), masked.length());
  }

  static StatementKey of(Query query, long settings) {
    return of(query.command().masked(), query.command().text(), query.parameters(), settings);
  }

  /** Makes the key of a request that isn't a batch. It equals that of its query, if it is one. */
  static StatementKey of(Request request, long settings) {
    Script script = request.first().script();
    return isSingleQuery(request)
        ? of(request.queries().get(0), settings)
        : of(script.masked(), script.sql(), request.first().parameters(), settings);
  }

  static String maskedText(Request request) {
    return isSingleQuery(request)
        ? request.queries().get(0).command().masked()
        : request.first().script().masked();
  }

  static boolean isSingleQuery(Request request) {
    return request.queries().size() == 1 && request.queries().get(0).command().kind() == Kind.QUERY;
  }

  private static StatementKey of(
      String masked, String text, List<Parameter> parameters, long settings) {
    long values = Digest.of(settings, text);
    for (Parameter parameter : parameters) {
      values = parameter.digest(values);
    }
    return new StatementKey(statementOf(masked, settings), values);
  }
}
