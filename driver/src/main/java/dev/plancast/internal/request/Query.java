package dev.plancast.internal.request;

import dev.plancast.internal.sql.Command;
import dev.plancast.internal.sql.RowLimit;
import java.util.List;

/** One statement and the values of its placeholders. Immutable. */
public record Query(Command command, List<Parameter> parameters) {

  /** Returns the outermost LIMIT's count, or NaN. */
  public double limit() {
    RowLimit limit = command.limit();
    if (limit.parameter() < 0) {
      return limit.literal();
    }
    Object value = parameters.get(limit.parameter()).value();
    return value == null ? Double.NaN : RowLimit.parse(value.toString());
  }

  /** Tells whether the plan may depend on a value that only the real statement may read. */
  public boolean dependsOnOneShot() {
    for (int i = command.stored(); i < parameters.size(); i++) {
      if (parameters.get(i).isOneShot()) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether both are the same lookup, with values of the same types. */
  public boolean hasShapeOf(Query other) {
    if (command.lookup() == null
        || !command.lookup().equals(other.command.lookup())
        || Double.compare(limit(), other.limit()) != 0) {
      return false;
    }
    for (int i = 0; i < parameters.size(); i++) {
      if (!parameters.get(i).hasTypeOf(other.parameters.get(i))) {
        return false;
      }
    }
    return true;
  }
}
