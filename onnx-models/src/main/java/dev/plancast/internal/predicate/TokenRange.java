package dev.plancast.internal.predicate;

import java.util.ArrayList;
import java.util.List;

/** A run of tokens at one level of nesting. Immutable. */
record TokenRange(String sql, List<PrintedToken> tokens) {

  int size() {
    return tokens.size();
  }

  PrintedToken get(int index) {
    return tokens.get(index);
  }

  boolean has(int index, PrintedToken.Kind kind) {
    return index >= 0 && index < size() && get(index).kind() == kind;
  }

  /** Tells whether these keywords stand from an index on. */
  boolean has(int index, String... words) {
    for (int i = 0; i < words.length; i++) {
      if (index < 0 || index + i >= size() || !get(index + i).is(words[i])) {
        return false;
      }
    }
    return true;
  }

  /** Returns the index of the last such keyword, or -1. */
  int find(String word) {
    int index = size() - 1;
    while (index >= 0 && !get(index).is(word)) {
      index--;
    }
    return index;
  }

  /** Returns the index of the first token of a kind, or -1. */
  int find(PrintedToken.Kind kind) {
    for (int index = 0; index < size(); index++) {
      if (get(index).kind() == kind) {
        return index;
      }
    }
    return -1;
  }

  TokenRange before(int index) {
    return new TokenRange(sql, tokens.subList(0, index));
  }

  TokenRange after(int index) {
    return new TokenRange(sql, tokens.subList(index + 1, size()));
  }

  /** Returns what the group at an index holds. */
  TokenRange inside(int index) {
    return new TokenRange(sql, get(index).inside());
  }

  /** Drops the parentheses that enclose the whole. */
  TokenRange unwrapped() {
    TokenRange phrase = this;
    while (phrase.size() == 1 && phrase.has(0, PrintedToken.Kind.PARENTHESES)) {
      phrase = phrase.inside(0);
    }
    return phrase;
  }

  /** Returns the runs between separators, which for no tokens are none. */
  List<TokenRange> split(String... separators) {
    List<TokenRange> parts = new ArrayList<>();
    int start = 0;
    for (int index = 0; index < size(); index++) {
      for (String separator : separators) {
        if (get(index).is(separator)) {
          parts.add(new TokenRange(sql, tokens.subList(start, index)));
          start = index + 1;
        }
      }
    }
    if (size() > 0) {
      parts.add(after(start - 1));
    }
    return parts;
  }

  /** Returns the phrase as it was printed. */
  String text() {
    return size() == 0 ? "" : sql.substring(get(0).start(), get(size() - 1).end());
  }
}
