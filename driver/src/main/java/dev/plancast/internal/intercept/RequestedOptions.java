package dev.plancast.internal.intercept;

import dev.plancast.AdmissionPolicy;
import dev.plancast.EstimateListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an application has asked for, not yet checked. Immutable. */
public record RequestedOptions(
    Map<String, String> options,
    List<EstimateListener> listeners,
    @Nullable AdmissionPolicy policy) {

  public RequestedOptions {
    options = Map.copyOf(options);
    listeners = List.copyOf(listeners);
  }

  public static RequestedOptions of(Map<String, String> options) {
    return new RequestedOptions(options, List.of(), null);
  }

  /** Returns these, with the others filling in what these leave unset. */
  public RequestedOptions over(RequestedOptions others) {
    Map<String, String> allOptions = new HashMap<>(others.options);
    allOptions.putAll(options);
    List<EstimateListener> allListeners = new ArrayList<>(others.listeners);
    // Two data sources, one around the other, may have been given the same listener.
    listeners.stream().filter(own -> !others.listeners.contains(own)).forEach(allListeners::add);
    return new RequestedOptions(allOptions, allListeners, policy != null ? policy : others.policy);
  }
}
