package dev.plancast.internal.request;

import dev.plancast.internal.sql.Lookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the plan of a {@link Lookup} can depend on. It holds no value. Immutable. */
public record Shape(String text, double limit, List<Object> types) {

  /** Returns the statement's shape, unless it is no lookup. */
  public static @Nullable Shape of(Query query) {
    Lookup lookup = query.command().lookup();
    if (lookup == null) {
      return null;
    }
    List<Object> types = new ArrayList<>(query.parameters().size());
    for (Parameter parameter : query.parameters()) {
      types.add(parameter.type());
    }
    return new Shape(lookup.shape(), query.limit(), types);
  }

  /** Tells whether the statement has this shape, without making its own. */
  public boolean fits(Query query) {
    Lookup lookup = query.command().lookup();
    if (lookup == null
        || !text.equals(lookup.shape())
        || Double.compare(limit, query.limit()) != 0) {
      return false;
    }
    List<Parameter> parameters = query.parameters();
    for (int i = 0; i < types.size(); i++) {
      if (!types.get(i).equals(parameters.get(i).type())) {
        return false;
      }
    }
    return true;
  }
}
