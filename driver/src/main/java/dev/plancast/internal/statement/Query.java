package dev.plancast.internal.statement;

import java.util.List;

/** One statement and the values of its placeholders. Immutable. */
public record Query(Command command, List<Parameter> parameters) {

  /** Upper bounds for the protocol's own bytes. */
  private static final int STATEMENT_BYTES = 100;

  private static final int PARAMETER_BYTES = 50;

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
  public boolean dependsOnReadOnce() {
    for (int i = command.stored(); i < parameters.size(); i++) {
      if (parameters.get(i).isReadOnce()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns how many times as many values it has as are planned, which is 1 without a huge list.
   */
  public double shortenedBy() {
    double most = command.shortenedBy();
    for (int i = command.stored(); i < parameters.size(); i++) {
      most = Math.max(most, parameters.get(i).shortenedBy());
    }
    return most;
  }

  /** Returns a generous guess at the bytes that planning it sends to the server. */
  public long maxBytesSent() {
    long bytes = STATEMENT_BYTES + 2L * command.text().length();
    for (Parameter parameter : parameters) {
      // A value that can't be remembered, such as an array, may be of any size.
      boolean unbounded = parameter.identity() == null && !parameter.isReadOnce();
      bytes += unbounded ? Integer.MAX_VALUE : PARAMETER_BYTES + parameter.bytes();
    }
    return bytes;
  }
}
