package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.SQLException;

/** The work that is timed. Each method returns a checksum of what it saw. */
interface JdbcWork {
  int LOOKUPS = 200;
  int INSERTS = 10_000;
  int TRANSFERS = 20;
  int JOINS = 20;

  long lookUp(Connection connection, long seed) throws SQLException;

  long read(Connection connection) throws SQLException;

  long insert(Connection connection) throws SQLException;

  /** Joins six tables of 1,000 columns by their keys. */
  long joinWide(Connection connection, long seed) throws SQLException;

  /** Runs pgbench's TPC-B transaction as pgbench does by default, with the values in the text. */
  long transfer(Connection connection, long seed) throws SQLException;

  /** Runs it as {@code pgbench -M prepared} does. */
  long transferPrepared(Connection connection, long seed) throws SQLException;
}
