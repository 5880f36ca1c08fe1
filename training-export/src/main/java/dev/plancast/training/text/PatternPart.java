package dev.plancast.training.text;

import org.jspecify.annotations.Nullable;

/** One step of a rule's pattern: the paper's five classes. Immutable. */
sealed interface PatternPart {

  /** The paper's P<sub>t</sub>, which matches its own text. */
  record Token(String text) implements PatternPart {

    @Override
    public String toString() {
      return "Pt(" + text + ")";
    }
  }

  /** A run of one or more characters of a class. */
  enum Run implements PatternPart {
    CAPITALS("PC"),
    /** With the letters of scripts that have no case, and combining accents. */
    LOWERCASE("Pl"),
    DIGITS("Pn"),
    WHITESPACE("Ps");

    private final String symbol;

    Run(String symbol) {
      this.symbol = symbol;
    }

    boolean holds(int character) {
      return this == runOf(character);
    }

    @Override
    public String toString() {
      return symbol;
    }
  }

  /** Returns the most general pattern of a character, which for punctuation is a token. */
  static PatternPart of(int character) {
    Run run = runOf(character);
    return run == null ? new Token(Character.toString(character)) : run;
  }

  private static @Nullable Run runOf(int character) {
    return switch (Character.getType(character)) {
      case Character.UPPERCASE_LETTER, Character.TITLECASE_LETTER -> Run.CAPITALS;
      case Character.LOWERCASE_LETTER,
          Character.OTHER_LETTER,
          Character.MODIFIER_LETTER,
          Character.NON_SPACING_MARK,
          Character.COMBINING_SPACING_MARK ->
          Run.LOWERCASE;
      case Character.DECIMAL_DIGIT_NUMBER -> Run.DIGITS;
      case Character.SPACE_SEPARATOR -> Run.WHITESPACE;
      default -> Character.isWhitespace(character) ? Run.WHITESPACE : null;
    };
  }
}
