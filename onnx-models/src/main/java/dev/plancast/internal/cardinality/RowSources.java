package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Plan;

/** Where the rules get the rows of one plan's nodes from. For one thread. */
public record RowSources(
    Plan plan,
    Counts counts,
    Partitions partitions,
    ScanRows scans,
    FunctionRows functions,
    RecursionCounter recursion,
    SubPlanResults subPlans) {}
