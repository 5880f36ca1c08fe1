package dev.plancast.training.network;

/**
 * The choices that shape the network. Immutable.
 *
 * @param hidden the width of a sub-plan's representation
 */
public record Architecture(
    Representation representation, Predicates predicates, Output output, int hidden) {

  /** What joins a node to its children. */
  public enum Representation {
    LSTM,
    PLAIN
  }

  /** What joins the terms of an AND or an OR. */
  public enum Predicates {
    POOL,
    LSTM
  }

  /** What the estimation layer gives. */
  public enum Output {
    /** Factors on the rows already worked out, and on the price of each kind of work. */
    CORRECTION,
    /** The paper's: rows and time themselves, as normalized logs. */
    SIGMOID,
    /**
     * No network: the rows already worked out, and one price for each operation's kinds of work.
     */
    PRICES
  }

  /** Returns the length of the state that a node hands to its parent. */
  public int stateWidth() {
    if (output == Output.PRICES) {
      return 1;
    }
    return representation == Representation.LSTM ? 2 * hidden : hidden;
  }

  /** Returns the width of each of the embedding layer's parts. */
  int embedded() {
    return hidden / 2;
  }
}
