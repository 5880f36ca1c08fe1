package dev.plancast.internal.sql;

import java.util.List;

/**
 * A statement so plain that no value can remove a condition or a table from its plan. Immutable.
 *
 * @param shape its text with each literal reduced to its type, which may decide on an index
 * @param tables the names of the tables that it searches, as written
 */
public record Lookup(String shape, List<String> tables) {}
