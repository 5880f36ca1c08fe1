package dev.plancast.training.statistics;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that PostgreSQL's planner reads of a database beside its schema. A model stores it as JSON
 * with these names. Immutable.
 */
public record PlannerStatistics(OfServer server, List<OfTable> tables) {
  /**
   * The server and the database.
   *
   * @param takenAt when these figures were read, as a {@code timestamptz}
   * @param provider the database's locale provider as {@code pg_database} spells it
   * @param locale the provider's locale, or empty for libc
   * @param compiles whether the server has a JIT compiler
   */
  public record OfServer(
      int majorVersion,
      String takenAt,
      String encoding,
      String collate,
      String ctype,
      String provider,
      String locale,
      boolean compiles,
      Map<String, String> settings) {}

  /**
   * The size of a table or an index.
   *
   * @param pages the length of its file, by which the planner scales the figures of pg_class
   */
  public record Size(long pages, long relpages, double reltuples, long relallvisible) {
    public double rows() {
      return relpages > 0 ? Math.max(0, reltuples) / relpages * pages : Math.max(0, reltuples);
    }
  }

  /** A table, a partition or a materialized view. */
  public record OfTable(
      String schema,
      String name,
      Size size,
      @Nullable Partition partition,
      List<OfColumn> columns,
      List<OfIndex> indexes,
      List<Extended> extended) {
    public TableName table() {
      return new TableName(schema, name);
    }
  }

  /**
   * What it takes to make a partition that a job made in production, and the schema lacks.
   *
   * @param key how it is partitioned in turn, or empty
   */
  public record Partition(String parentSchema, String parentName, String bounds, String key) {}

  /**
   * An index.
   *
   * @param definition a digest of its definition without its name, or empty if it was locked
   * @param columns its expressions, named by their positions from 1
   */
  public record OfIndex(String name, String definition, Size size, List<OfColumn> columns) {}

  /** A row of {@code pg_stats}. A list that the row lacks is empty. */
  public record OfColumn(
      String name,
      boolean inherited,
      double nullShare,
      int width,
      double distinct,
      @Nullable Double correlation,
      Common values,
      List<String> histogram,
      Common elements,
      List<Double> elementCounts) {}

  /** Common values and their shares of the rows. Those of elements are followed by summaries. */
  public record Common(List<String> texts, List<Double> shares) {
    public static final Common NONE = new Common(List.of(), List.of());
  }

  /**
   * The result of a {@code CREATE STATISTICS}.
   *
   * @param numbers the attribute numbers of the columns, by which the next two name them
   * @param definition a digest of its expressions
   * @param distinct the bytes of a {@code pg_ndistinct} in hexadecimal, or empty
   * @param dependencies the same of a {@code pg_dependencies}
   * @param expressions named by their positions from 1
   */
  public record Extended(
      List<String> columns,
      List<Integer> numbers,
      String definition,
      boolean inherited,
      String distinct,
      String dependencies,
      List<Combination> combinations,
      List<OfColumn> expressions) {}

  /** Common values of several columns together, and their share if the columns were unrelated. */
  public record Combination(List<@Nullable String> texts, double share, double baseShare) {}

  /** Returns a model's statistics, or says how to get them. */
  public static PlannerStatistics of(Snapshot snapshot, String model) {
    if (snapshot.plannerStatistics().length == 0) {
      throw new UserError(
          snapshot.catalog().tables().isEmpty()
              ? model
                  + " wasn't trained on a database, so it has no sizes: run plancast train --url"
              : "%s lacks the planner's statistics, as models of earlier releases do: run plancast refresh %s --url URL"
                  .formatted(model, model));
    }
    try {
      return JSON.std.beanFrom(PlannerStatistics.class, snapshot.plannerStatistics());
    } catch (IOException e) {
      throw new UserError(
          "the planner's statistics in " + model + " are damaged: run plancast refresh", e);
    }
  }

  /** Writes these statistics, or any part of them. */
  public static String json(Object part) {
    try {
      return JSON.std.asString(part);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
