package dev.plancast.internal.privacy;

import java.time.ZoneId;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The rule for all that plancast stores of users' SQL: a literal is kept only if it is shown to be
 * safe, wherever in a statement it stands. This class knows what is safe by its form or its place.
 * Training adds the text that a model's samples keep anyway.
 */
public final class SafeText {

  /** The server has read a literal of one of these types, so it holds no other text. */
  private static final Pattern PUBLIC_TYPE =
      Pattern.compile(
          "smallint|int(eger|[248])?|bigint|numeric|real|double|float[48]|bool(ean)?|date|time(stamp)?(tz)?"
              + "|interval|(int[48]|num|ts|tstz|date)range|regconfig|regclass|tid");

  private static final String UNIT =
      "(?:(?:micro|milli)?sec(?:ond)?|min(?:ute)?|hour|day|week|mon(?:th)?|quarter|year|decade)s?";
  private static final String CLOCK =
      "\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?(?: ?(?:z|utc|[-+]\\d\\d(?::?\\d\\d)?))?";

  private static final Pattern FORMS =
      Pattern.compile(
          String.join(
              "|",
              // Separators, wildcards and empty values.
              "(?:[\\p{Punct}\\s]|\\\\s){0,8}",
              "\\d{4}-(?:0\\d|1[0-2])(?:-\\d\\d(?:[ t]" + CLOCK + ")?)?|" + CLOCK,
              "(?:-?\\d{1,5}(?:\\.\\d{1,3})? ?" + UNIT + " ?){1,6}",
              UNIT + "|epoch|(?:iso)?do[wy]|now|today|-?infinity|nan|t|f|true|false",
              // The formats of to_char.
              "(?:fm|yyyy|iyyy|yy|mm|mon(?:th)?|dd|day|dy|hh(?:12|24)?|mi|ss|iw|ww|q|[-/:., ]){1,16}"),
          Pattern.CASE_INSENSITIVE);

  private static final Set<String> ZONES = ZoneId.getAvailableZoneIds();

  /** A name in a program, or a path of them. One with a run of digits is likely to be data. */
  private static final Pattern NAMES = Pattern.compile("(?!.*\\d{3})\\{?[A-Za-z_][\\w.,]{0,62}}?");

  private static final Pattern CATEGORY = Pattern.compile("[\\w -]{1,24}");

  private SafeText() {}

  /** Tells whether a literal may be stored by a caller who has no samples to judge it by. */
  public static boolean isSafe(SqlLiteral literal) {
    return literal.role() != SqlLiteral.Role.STORED
        && (belongsToTheProgram(literal)
            || (hasPublicForm(literal)
                && literal.columns().stream().noneMatch(Sensitive::endsInSecret)));
  }

  /**
   * Tells whether a literal is a number, a time or a word of SQL's own. It may still be a secret.
   */
  public static boolean hasPublicForm(SqlLiteral literal) {
    return !literal.quoted()
        || PUBLIC_TYPE.matcher(literal.type()).matches()
        || FORMS.matcher(literal.text()).matches()
        || ZONES.contains(literal.text());
  }

  /** Tells whether a literal names a field, or is a word that a column such as status equals. */
  private static boolean belongsToTheProgram(SqlLiteral literal) {
    return switch (literal.role()) {
      case NAME -> NAMES.matcher(literal.text()).matches();
      case VALUE ->
          !literal.columns().isEmpty()
              && literal.columns().stream().allMatch(Sensitive::namesCategory)
              && CATEGORY.matcher(literal.text()).matches();
      default -> false;
    };
  }
}
