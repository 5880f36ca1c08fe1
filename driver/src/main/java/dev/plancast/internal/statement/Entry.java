package dev.plancast.internal.statement;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A text and the values of its placeholders: one entry of a batch. Immutable. */
public record Entry(Script script, List<Parameter> parameters) {

  /** Copies a statement's values. If one is unset, the entry has none. */
  public static Entry of(Script script, @Nullable Parameter[] values) {
    for (Parameter value : values) {
      if (value == null) {
        return new Entry(script, List.of());
      }
    }
    return new Entry(script, List.of(values));
  }

  /** Tells whether every placeholder has a value. If not, pgjdbc sends nothing and throws. */
  public boolean isComplete() {
    return parameters.size() == script.parameters();
  }
}
