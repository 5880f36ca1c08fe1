package dev.plancast.training.advice;

import java.util.List;

/**
 * An index that has been built on the planning copy. Immutable.
 *
 * @param runBefore what production needs first, such as an extension
 * @param statements the {@code CREATE INDEX} statements, of which a partitioned table needs several
 * @param runAfter what gives the planner the statistics of its expressions
 * @param insertMicros what it adds to the mean insert
 */
public record ProposedIndex(
    IndexDefinition definition,
    List<String> runBefore,
    List<String> statements,
    List<String> runAfter,
    double megabytes,
    double insertMicros) {}
