package dev.plancast.benchmarks.overhead;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;

/** The work that is timed. Each method returns a checksum of what it saw. */
interface Chores {

  int LOOKUPS = 200;
  int INSERTS = 10_000;

  long lookUp(Connection connection, long seed) throws SQLException;

  long read(Connection connection) throws SQLException;

  long insert(Connection connection) throws SQLException;

  /**
   * Loads the code anew, so that the JIT sees one driver at each call, as in an application. Shared
   * code would slow plain pgjdbc down to the wrappers' pace.
   */
  static Chores fresh() throws IOException, ReflectiveOperationException {
    try (InputStream code = Chores.class.getResourceAsStream("JdbcChores.class")) {
      byte[] bytes = Objects.requireNonNull(code).readAllBytes();
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return (Chores) copy.getDeclaredConstructor().newInstance();
    }
  }
}
