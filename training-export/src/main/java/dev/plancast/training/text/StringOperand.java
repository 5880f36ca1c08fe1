package dev.plancast.training.text;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Operator;

/**
 * A string that the workload compares a column with. Immutable.
 *
 * @param operand a value, or a pattern if the operator is of the LIKE family
 */
public record StringOperand(TableName table, String column, Operator operator, String operand) {}
