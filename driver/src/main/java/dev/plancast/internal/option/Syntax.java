package dev.plancast.internal.option;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/**
 * The values that an option takes. Immutable.
 *
 * @param allowed the same in words, to follow "must be"
 * @param choices every value, where there are few
 */
record Syntax<T>(String allowed, List<String> choices, Function<String, Optional<T>> parser) {

  static final Syntax<String> TEXT = of("any text", Optional::of);
  static final Syntax<Double> LIMIT = of(Limit.ALLOWED, Limit::parse);
  static final Syntax<Boolean> FLAG = oneOf(new Boolean[] {true, false});
  static final Syntax<Double> DECIMAL = number("a non-negative decimal", Double::isFinite);
  static final Syntax<Double> SHARE = number("a decimal from 0 to 1", share -> share <= 1);
  static final Syntax<Double> INDEX = number("a whole number", index -> index % 1 == 0);
  static final Syntax<Double> COUNT =
      number("a whole number above 0", count -> count >= 1 && count % 1 == 0);

  static final Syntax<Double> INTERVAL = number("a decimal of 1 or more, or off", n -> n >= 1);
  static final Syntax<List<String>> PACKAGES =
      of("package names such as com.shop, separated by commas", Syntax::packages);

  static <T> Syntax<T> of(String allowed, Function<String, Optional<T>> parser) {
    return new Syntax<>(allowed, List.of(), parser);
  }

  static <T> Syntax<T> oneOf(T[] values) {
    List<String> names = Arrays.stream(values).map(value -> lower(value.toString())).toList();
    int last = names.size() - 1;
    return new Syntax<>(
        String.join(", ", names.subList(0, last)) + " or " + names.get(last),
        names,
        text -> Optional.of(names.indexOf(lower(text))).filter(i -> i >= 0).map(i -> values[i]));
  }

  private static Syntax<Double> number(String allowed, DoublePredicate test) {
    return of(allowed, text -> Limit.parse(text).filter(test::test));
  }

  private static Optional<List<String>> packages(String text) {
    List<String> names = text.isEmpty() ? List.of() : List.of(text.split("\\s*,\\s*", -1));
    String name = "\\p{javaJavaIdentifierPart}+";
    return Optional.of(names)
        .filter(all -> all.stream().allMatch(each -> each.matches(name + "(\\." + name + ")*")));
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
