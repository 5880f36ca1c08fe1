package dev.plancast;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What plancast expects of a statement. For a batch or a string of several statements, each figure
 * is the sum over the parts. Immutable.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface Estimate {

  /** Returns the rows that the statement returns, or changes. */
  double rows();

  /** Returns the rows below the statement's top aggregate or limit. */
  double rowsProcessed();

  /** Returns the server's execution time on a warm cache. */
  double millis();

  /** Returns the lower end of an interval meant to hold the true time nine times in ten. */
  double millisLow();

  /** Returns the upper end of that interval. */
  double millisHigh();

  /** Returns where the figures come from. */
  Source source();

  /** Returns PostgreSQL's own estimate of the rows. */
  double plannerRows();

  /** Returns PostgreSQL's own total cost. */
  double plannerCost();

  /** Returns every node of the plan, a parent before its children. */
  List<Node> nodes();

  /**
   * Returns why the statement is costly, where its plan shows that, such as "a join of orders with
   * items without a condition". It names tables, columns and indexes, and never a value.
   */
  default Optional<String> cause() {
    return Optional.empty();
  }

  /** Where an estimate comes from. */
  enum Source {
    /** A model that was trained on this database. */
    MODEL,
    /** The model that ships with plancast. */
    BUILTIN,
    /** A model's figures, corrected by earlier runs. */
    OBSERVED,
    /** PostgreSQL's own figures. */
    PLANNER;

    /** Returns the name in lower case, as client info shows it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The estimate for one node of a plan. It holds none of the statement's values. */
  interface Node {

    /** Returns the distance from the root, which is at 0. */
    int depth();

    /** Returns PostgreSQL's name for the node, such as {@code Hash Join}. */
    String type();

    /** Returns the table that the node reads or changes, or an empty string. */
    String relation();

    /** Returns the index that the node reads, or an empty string. */
    String index();

    /** Returns the rows of one loop. */
    double rows();

    /** Returns the node's own share of the time, over all loops and without its children. */
    double millis();

    /** Returns PostgreSQL's own estimate of the rows of one loop. */
    double plannerRows();
  }
}
