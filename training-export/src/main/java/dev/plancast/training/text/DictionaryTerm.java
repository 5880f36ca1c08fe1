package dev.plancast.training.text;

import dev.plancast.internal.text.Keyword;
import dev.plancast.training.text.Rule.StringFunction;

/**
 * A whole value of a column, or a substring that rules extract from its values. It changes only
 * while its column is read, and is equal to itself alone.
 */
final class DictionaryTerm {

  private final String text;
  private int rows;
  private boolean prefix;
  private boolean suffix;
  private boolean wanted;

  DictionaryTerm(String text) {
    this.text = text;
  }

  String text() {
    return text;
  }

  /** Counts the rows that it came from. */
  int rows() {
    return rows;
  }

  /** Tells whether it belongs in the prefix trie. */
  boolean prefix() {
    return prefix;
  }

  /** Tells whether it belongs in the suffix trie. */
  boolean suffix() {
    return suffix;
  }

  /** Tells whether the workload names it, which keeps it however rare it is. */
  boolean wanted() {
    return wanted;
  }

  void addRows(int more) {
    rows += more;
  }

  void want() {
    wanted = true;
  }

  /** Notes where it stood. A pattern anchored there searches only that end's trie. */
  void found(Keyword place, StringFunction function) {
    prefix |= place.atStart() || function == StringFunction.PREFIX;
    suffix |= place.atEnd() || function == StringFunction.SUFFIX;
  }
}
