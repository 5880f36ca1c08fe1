package dev.plancast.training.schema;

import static dev.plancast.training.schema.SchemaStatement.words;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.UserError;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.sql.MessageSql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Applies a schema to a server that lacks production's roles, tablespaces and perhaps extensions.
 * Each statement has a transaction of its own. For one thread.
 */
public final class SchemaLoader {
  private static final int SHOWN_CHARACTERS = 80;

  private static final Pattern NO_ROLE = Pattern.compile("role \"(.*)\" does not exist");
  private static final Pattern NO_EXTENSION =
      Pattern.compile("extension \"(.*)\" is not available|control file \".*/(.*)\\.control\"");
  private static final Pattern TABLESPACE =
      words("\\b(using index |set )?tablespace (\\w+|\"+)(?=[\\s,)]|$)");
  private static final Pattern SET_LOCAL = words("set local\\b");

  /**
   * These may fail: pg_dump names settings of other versions, and with --clean it drops what an
   * empty database lacks.
   */
  private static final Pattern OPTIONAL =
      words("(set|reset)\\b|(create|drop) (role|user|group)\\b|create schema \\S+\\s*(auth|$)");

  private static final Pattern DROPS = words("drop\\b|alter table .* drop (constraint|default)\\b");
  private static final Set<String> UNDEFINED = Set.of("42P01", "42704", "42883", "3F000");
  private static final Pattern CREATE = words("create (?!(database|schema)\\b)");
  private static final Pattern ESSENTIAL =
      words("create (unique |unlogged )?(table|index)\\b|alter table\\b");

  private final Connection connection;
  private final UnaryOperator<String> rewrite;
  private final Consumer<String> notices;
  private final Set<String> madeRoles = new TreeSet<>();
  private final Set<String> missingExtensions = new TreeSet<>();
  private boolean empty = true;

  private SchemaLoader(
      Connection connection, UnaryOperator<String> rewrite, Consumer<String> notices) {
    this.connection = connection;
    this.rewrite = rewrite;
    this.notices = notices;
  }

  /**
   * Applies the parts in turn, each with the connection's own settings.
   *
   * @param rewrite changes a statement before it is run
   * @throws UserError that names the statement that failed, and its place
   */
  public static void load(
      List<SchemaDdl> parts,
      Connection connection,
      UnaryOperator<String> rewrite,
      Consumer<String> notices)
      throws SQLException {
    SchemaLoader loader = new SchemaLoader(connection, rewrite, notices);
    for (SchemaDdl part : parts) {
      loader.execute("SET check_function_bodies = off");
      if (part.ordered()) {
        part.statements().forEach(loader::applyOrFail);
      } else {
        loader.applyInAnyOrder(part.statements());
      }
      loader.execute("DISCARD ALL");
    }
    if (!loader.madeRoles.isEmpty()) {
      notices.accept(
          "The schema names roles that it doesn't create, so the copy has made them: "
              + String.join(", ", loader.madeRoles));
    }
    if (!loader.missingExtensions.isEmpty()) {
      notices.accept("The copy does without some extensions. " + loader.extensionAdvice());
    }
  }

  private void applyOrFail(SchemaStatement statement) {
    try {
      apply(statement);
    } catch (SQLException e) {
      throw failure(statement, e);
    }
  }

  /** Tries those that failed again, for as long as any other succeeds. */
  private void applyInAnyOrder(List<SchemaStatement> statements) {
    Map<SchemaStatement, SQLException> failed = new LinkedHashMap<>();
    for (List<SchemaStatement> left = statements; ; left = List.copyOf(failed.keySet())) {
      failed.clear();
      for (SchemaStatement statement : left) {
        try {
          apply(statement);
        } catch (SQLException e) {
          failed.put(statement, e);
        }
      }
      if (failed.size() == left.size()) {
        break;
      }
    }
    failed.forEach(
        (statement, e) -> {
          if (statement.startsWith(ESSENTIAL)) {
            throw failure(statement, e);
          }
          notices.accept("The copy does without " + describe(statement, e));
        });
  }

  private void apply(SchemaStatement statement) throws SQLException {
    try {
      for (String generated : execute(portable(statement))) {
        SchemaStatement next = new SchemaStatement(statement.place(), generated);
        if (statement.generates() && SchemaDdl.matters(next)) {
          apply(next);
        }
      }
      empty &= !statement.startsWith(CREATE);
    } catch (SQLException e) {
      Matcher role = NO_ROLE.matcher(SqlErrors.reason(e));
      Matcher extension = NO_EXTENSION.matcher(SqlErrors.reason(e));
      if (statement.startsWith(OPTIONAL) && !role.matches()) {
        return;
      } else if (role.matches() && madeRoles.add(role.group(1))) {
        execute("CREATE ROLE " + Quotes.name(role.group(1)));
        apply(statement);
      } else if (extension.find()) {
        missingExtensions.add(extension.group(extension.group(1) == null ? 2 : 1));
      } else if (!(empty && statement.startsWith(DROPS) && UNDEFINED.contains(e.getSQLState()))) {
        throw e;
      }
    }
  }

  private String portable(SchemaStatement statement) {
    StringBuilder sql = new StringBuilder(statement.sql());
    for (Matcher found = TABLESPACE.matcher(SqlMask.of(statement.sql())); found.find(); ) {
      // A column may be called so too, and is followed by its type.
      if (!statement.sql().substring(0, found.start()).stripTrailing().matches("(?s).*[(,]")) {
        sql.replace(found.start(), found.end(), " ".repeat(found.end() - found.start()));
      }
    }
    return rewrite.apply(
        statement.startsWith(SET_LOCAL)
            ? SET_LOCAL.matcher(sql).replaceFirst("SET")
            : sql.toString());
  }

  /** Returns the values of the statement's result, if it has one. */
  private List<String> execute(String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      if (statement.execute(sql)) {
        ResultSet rows = statement.getResultSet();
        while (rows.next()) {
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            values.addAll(rows.getString(i) == null ? List.of() : List.of(rows.getString(i)));
          }
        }
      }
    }
    return values;
  }

  private UserError failure(SchemaStatement statement, SQLException e) {
    String advice =
        statement.sql().contains("${")
            ? ". Placeholders aren't filled in: name the URL of a database that has been migrated"
            : missingExtensions.isEmpty() ? "" : ". " + extensionAdvice();
    return new UserError("the schema can't be applied: " + describe(statement, e) + advice, e);
  }

  private String extensionAdvice() {
    return "Its PostgreSQL lacks "
        + String.join(", ", missingExtensions)
        + ": set PLANCAST_POSTGRES to the folder of an installation that has what is needed.";
  }

  private static String describe(SchemaStatement statement, SQLException e) {
    return "%s: %s (%s)"
        .formatted(
            statement.place(),
            MessageSql.of(statement.sql(), SHOWN_CHARACTERS),
            SqlErrors.reason(e));
  }
}
