package dev.plancast.training.workload;

import dev.plancast.training.UserError;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.postgresql.core.NativeQuery;
import org.postgresql.core.Parser;

/** Reads the statements of a workload file. */
public final class WorkloadFile {

  private WorkloadFile() {}

  /** Hands over each statement in the file's order, without its semicolon. */
  public static void read(Path file, Consumer<String> statements) {
    try (BufferedReader reader = TextFiles.open(file)) {
      String script = reader.lines().collect(Collectors.joining("\n"));
      for (NativeQuery query : Parser.parseJdbcSql(script, true, false, true, false, false)) {
        if (!query.nativeSql.isBlank()) {
          statements.accept(query.nativeSql.strip());
        }
      }
    } catch (IOException | UncheckedIOException | SQLException e) {
      throw new UserError("can't read " + file + ": " + e.getMessage());
    }
  }
}
