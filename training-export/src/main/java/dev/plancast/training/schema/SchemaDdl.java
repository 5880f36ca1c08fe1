package dev.plancast.training.schema;

import static dev.plancast.training.schema.SchemaStatement.words;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.plancast.training.Resources;
import dev.plancast.training.database.ReadOnly;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The statements that make a schema, or one migration's part of it. Immutable.
 *
 * @param ordered whether each may count on those before it. Otherwise the order must be found.
 */
public record SchemaDdl(List<SchemaStatement> statements, boolean ordered) {
  /** Migration tools keep their records in tables that no migration makes. */
  public static final Pattern BOOKKEEPING =
      Pattern.compile("(?i)flyway_schema_history|databasechangelog");

  /** What no plan depends on. Some of it would also fill the disk, or reach another server. */
  private static final Pattern IRRELEVANT =
      words(
          String.join(
              "|",
              "(insert|update|delete|merge|copy|truncate|with|refresh|vacuum|analy[sz]e|cluster)\\b",
              "(begin|start|commit|end|rollback|savepoint|release|lock|reindex|import)\\b",
              "(grant|revoke|comment|security label|reassign|drop owned)\\b",
              "set (local |session )?(role|session authorization|default_tablespace)\\b",
              "alter (default privileges|system|role|user|group)\\b",
              "alter (?!.*\\b(add|drop|rename)\\b).* (owner to|set tablespace)\\b",
              "(create|alter|drop) (database|tablespace|subscription|publication|user mapping)\\b",
              "select .*\\b(pg_restore_\\w+_stats|setval|lo_\\w+|lowrite|dblink\\w*)\\s*\\("));

  /** Under it, a dump's own index fails if its function names another without a schema. */
  private static final String EMPTY_PATH = "SELECT pg_catalog.set_config('search_path', '', false)";

  private static final String ARCHIVE_START = "PGDMP";

  /** Reads a script, or each migration of a folder. */
  public static List<SchemaDdl> of(Path source, Consumer<String> notices) {
    return of(source, List.of(), notices);
  }

  /** Does so, but stops before the first of some migrations. */
  public static List<SchemaDdl> of(Path source, List<Path> pending, Consumer<String> notices) {
    if (isArchive(source) || isArchive(source.resolve("toc.dat"))) {
      throw new BadFileError(
          source + " is an archive of pg_dump: make a script of it with pg_restore --schema-only");
    }
    List<Path> scripts =
        Files.isDirectory(source) ? MigrationFolder.scripts(source, notices) : List.of(source);
    List<Path> ends = pending.stream().map(it -> it.toAbsolutePath().normalize()).toList();
    return scripts.stream()
        .takeWhile(script -> !ends.contains(script.toAbsolutePath().normalize()))
        .map(script -> ofScript(script, notices))
        .toList();
  }

  /** Reads a database's schema from its catalog, in a read-only transaction. */
  public static SchemaDdl of(Connection connection, String name) throws SQLException {
    List<SchemaStatement> statements = new ArrayList<>();
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(
          Resources.text(SchemaDdl.class, "definitions.sql"),
          row -> statements.add(new SchemaStatement(name, row.getString(1))));
    }
    return new SchemaDdl(List.copyOf(statements), false);
  }

  private static SchemaDdl ofScript(Path script, Consumer<String> notices) {
    List<SchemaStatement> statements = new ArrayList<>();
    SchemaScript.read(
        script,
        statement -> {
          if (matters(statement)) {
            statements.add(statement);
          }
        },
        notices);
    return new SchemaDdl(List.copyOf(statements), true);
  }

  static boolean matters(SchemaStatement statement) {
    return statement.generates()
        || !(statement.startsWith(IRRELEVANT) || statement.sql().equals(EMPTY_PATH));
  }

  private static boolean isArchive(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(ARCHIVE_START.length()), US_ASCII).equals(ARCHIVE_START);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }
}
