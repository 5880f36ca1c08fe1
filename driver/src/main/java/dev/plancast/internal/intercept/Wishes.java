package dev.plancast.internal.intercept;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an application has asked for, not yet checked. Immutable. */
public record Wishes(
    Map<String, String> options,
    List<EstimateListener> listeners,
    @Nullable AdmissionPolicy policy) {

  public Wishes {
    options = Map.copyOf(options);
    listeners = List.copyOf(listeners);
  }

  public static Wishes of(Map<String, String> options) {
    return new Wishes(options, List.of(), null);
  }

  /** Returns these wishes, with the others wherever these say nothing. */
  public Wishes over(Wishes others) {
    Map<String, String> allOptions = new HashMap<>(others.options);
    allOptions.putAll(options);
    List<EstimateListener> allListeners = new ArrayList<>(others.listeners);
    allListeners.addAll(listeners);
    return new Wishes(allOptions, allListeners, policy != null ? policy : others.policy);
  }
}
