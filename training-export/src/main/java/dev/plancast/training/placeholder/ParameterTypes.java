package dev.plancast.training.placeholder;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.database.Safeguards;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.postgresql.PGConnection;
import org.postgresql.jdbc.PreferQueryMode;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Asks the server which types it infers for a statement's parameters. It only parses the statement,
 * so no function is called. For one thread.
 */
public final class ParameterTypes {

  /**
   * A parameter's type.
   *
   * @param name as {@code pg_type} has it, or empty if it is unknown
   * @param needsCast whether the server can't infer it without being told
   */
  record Inferred(String name, boolean needsCast) {
    static final Inferred UNKNOWN = new Inferred("", false);
  }

  /** The place is an index among the statement's tokens. */
  private record Answer(List<String> types, int place) {}

  /** An application sends each value's type, which its log lacks. These are tried in turn. */
  private static final List<String> GUESSES = List.of("int4", "interval", "text", "timestamptz");

  /** Bounds the round trips for one statement. */
  private static final int MOST_QUESTIONS = 60;

  /** No such operator or function, an ambiguous one, no type, and two types. */
  private static final Set<String> TYPE_ERRORS = Set.of("42883", "42725", "42P18", "42P08");

  private static final Pattern NAMED = Pattern.compile("\\$\\d+");

  private final Connection connection;
  private final Safeguards safeguards;
  private int questions;

  /** Takes a connection that has no work of its own pending. */
  public ParameterTypes(Connection connection) throws SQLException {
    this.connection = connection;
    this.safeguards = Safeguards.of(connection);
  }

  /**
   * Returns the types of {@code $1} and on, which must first occur in that order. It returns none
   * if no types make the statement valid, and the server will then say why to whoever sends it.
   */
  List<Inferred> of(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    questions = 0;
    Map<String, String> casts = new HashMap<>();
    Answer answer = ask(tokens, casts);
    while (answer.types.isEmpty() && answer.place >= 0) {
      answer = withOneMoreCast(tokens, casts, answer);
    }
    List<String> types = answer.types;
    return IntStream.range(0, types.size())
        .mapToObj(i -> new Inferred(types.get(i), casts.containsKey("$" + (i + 1))))
        .toList();
  }

  /** Tries types for the parameters near an error, until it goes and none beside the cast comes. */
  private Answer withOneMoreCast(SqlTokens tokens, Map<String, String> casts, Answer failed) {
    List<Integer> nearest =
        IntStream.range(0, tokens.size())
            .filter(i -> isParameter(tokens, i) && !casts.containsKey(tokens.at(i)))
            .boxed()
            .sorted(Comparator.comparingInt(i -> Math.abs(i - failed.place)))
            .toList();
    for (int at : nearest) {
      for (int guess = 0; guess < GUESSES.size() && questions < MOST_QUESTIONS; guess++) {
        casts.put(tokens.at(at), GUESSES.get(guess));
        Answer next = ask(tokens, casts);
        if (!next.types.isEmpty()
            || (next.place >= 0 && next.place != failed.place && Math.abs(next.place - at) > 1)) {
          return next;
        }
      }
      casts.remove(tokens.at(at));
    }
    return new Answer(List.of(), -1);
  }

  private Answer ask(SqlTokens tokens, Map<String, String> casts) {
    questions++;
    IntFunction<String> cast =
        i -> casts.containsKey(tokens.at(i)) ? "::" + casts.get(tokens.at(i)) : "";
    // pgjdbc numbers its question marks, and leaves a repeated $1 as it is.
    Set<String> seen = new HashSet<>();
    String prepared =
        tokens.replace(
            i ->
                isParameter(tokens, i)
                    ? (seen.add(tokens.at(i)) ? "?" : tokens.at(i)) + cast.apply(i)
                    : tokens.at(i).contains("?")
                        ? tokens.at(i).replace("??", "?").replace("?", "??")
                        : null);
    try {
      return new Answer(safeguards.briefly(connection, () -> describe(prepared)), -1);
    } catch (SQLException e) {
      if (!TYPE_ERRORS.contains(String.valueOf(e.getSQLState()))) {
        return new Answer(List.of(), -1);
      }
      String sent =
          tokens.replace(i -> isParameter(tokens, i) ? tokens.at(i) + cast.apply(i) : null);
      return new Answer(List.of(), place(e, tokens, sent, casts));
    }
  }

  private List<String> describe(String prepared) throws SQLException {
    List<String> types = new ArrayList<>();
    // The simple protocol can't describe a statement without running it.
    if (connection.unwrap(PGConnection.class).getPreferQueryMode() != PreferQueryMode.SIMPLE) {
      try (PreparedStatement statement = connection.prepareStatement(prepared)) {
        ParameterMetaData parameters = statement.getParameterMetaData();
        for (int i = 1; i <= parameters.getParameterCount(); i++) {
          types.add(parameters.getParameterTypeName(i));
        }
      }
    }
    return types;
  }

  /** Returns the token that an error points at or names, or -1. */
  private static int place(
      SQLException e, SqlTokens tokens, String sent, Map<String, String> casts) {
    ServerErrorMessage error = e instanceof PSQLException own ? own.getServerErrorMessage() : null;
    Matcher named = NAMED.matcher(error == null ? "" : String.valueOf(error.getMessage()));
    if (named.find()) {
      return IntStream.range(0, tokens.size())
          .filter(i -> tokens.is(i, named.group()))
          .findFirst()
          .orElse(-1);
    }
    if (error == null || error.getPosition() == 0) {
      return -1;
    }
    int characters = Math.min(error.getPosition() - 1, sent.codePointCount(0, sent.length()));
    int left = SqlTokens.of(sent.substring(0, sent.offsetByCodePoints(0, characters))).size();
    int place = 0;
    for (; left > 0; place++) {
      // A cast adds two tokens.
      left -= casts.containsKey(tokens.at(place)) ? 3 : 1;
    }
    return place;
  }

  private static boolean isParameter(SqlTokens tokens, int index) {
    return tokens.kind(index) == SqlTokens.Kind.PLACEHOLDER && !tokens.is(index, "?");
  }
}
