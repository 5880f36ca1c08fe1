package dev.plancast.internal.html;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup, kept apart from text by its type. Immutable. */
public record Html(String markup) {

  /** Fills a template. Every argument but a number or more markup is escaped. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  public static Html of(String template, Object... arguments) {
    Object[] safe = new Object[arguments.length];
    for (int i = 0; i < safe.length; i++) {
      Object argument = arguments[i];
      safe[i] =
          argument instanceof Html html
              ? html.markup
              : argument instanceof Number ? argument : escape(argument.toString());
    }
    return new Html(String.format(Locale.ROOT, template, safe));
  }

  public static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
