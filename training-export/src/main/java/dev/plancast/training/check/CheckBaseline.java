package dev.plancast.training.check;

import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What each statement cost when its cost was last accepted. Immutable. */
public final class CheckBaseline {
  public static final CheckBaseline NONE = new CheckBaseline(new TreeMap<>());

  private static final String TITLE = "# plancast baseline 1";
  private static final String NUMBER = "(\\d{1,30}(?:\\.\\d{1,30})?)\\s+";
  private static final Pattern LINE = Pattern.compile("\\s*" + NUMBER.repeat(3) + "(\\S.*?)\\s*");

  /** Two digits keep the file still. Rounding up keeps an accepted statement accepted. */
  private static final MathContext ROUNDING = new MathContext(2, RoundingMode.CEILING);

  /**
   * A statement's figures, and for one with several sets of literals the highest of each.
   *
   * @param runs how often one loop runs it at most, or 1
   */
  public record Cost(double millis, double millisWorst, double runs) {
    Cost max(Cost other) {
      return new Cost(
          Math.max(millis, other.millis),
          Math.max(millisWorst, other.millisWorst),
          Math.max(runs, other.runs));
    }
  }

  private final SortedMap<String, Cost> costs;

  private CheckBaseline(SortedMap<String, Cost> costs) {
    this.costs = costs;
  }

  public static CheckBaseline of(List<CheckedStatement> checked) {
    SortedMap<String, Cost> costs = new TreeMap<>();
    checked.forEach(it -> it.cost().ifPresent(cost -> costs.merge(it.name(), cost, Cost::max)));
    return new CheckBaseline(costs);
  }

  public static CheckBaseline read(Path file, Consumer<String> notices) {
    SortedMap<String, Cost> costs = new TreeMap<>();
    try (BufferedReader reader = TextFiles.open(file, notices)) {
      String title = String.valueOf(reader.readLine()).strip();
      if (!title.equals(TITLE)) {
        throw new BadFileError(
            file + " isn't a baseline that this release wrote: name another, or remove it");
      }
      int number = 1;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        number++;
        Matcher fields = LINE.matcher(line);
        if (fields.matches()) {
          costs.merge(
              fields.group(4),
              new Cost(number(fields, 1), number(fields, 2), number(fields, 3)),
              Cost::max);
        } else if (!line.isBlank() && !line.strip().startsWith("#")) {
          throw new BadFileError(
              "%s, line %d: this isn't three numbers and a statement: mend it, or remove the file and use --update-baseline"
                  .formatted(file, number));
        }
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return new CheckBaseline(costs);
  }

  Optional<Cost> cost(String name) {
    return Optional.ofNullable(costs.get(name));
  }

  public int size() {
    return costs.size();
  }

  /**
   * Returns the file's text. Columns have fixed widths, so that one change is one line of a diff.
   */
  public String text() {
    StringBuilder text = new StringBuilder(TITLE + "\n");
    String row = "%10s %12s %9s  %s\n";
    text.append("#").append(row.formatted("typical ms", "costliest ms", "runs", "statement"));
    for (Map.Entry<String, Cost> entry : costs.entrySet()) {
      Cost cost = entry.getValue();
      text.append(" ")
          .append(
              row.formatted(
                  rounded(cost.millis()),
                  rounded(cost.millisWorst()),
                  rounded(cost.runs()),
                  entry.getKey()));
    }
    return text.toString();
  }

  private static double number(Matcher fields, int group) {
    return Double.parseDouble(fields.group(group));
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value)
        .round(ROUNDING)
        .setScale(1, RoundingMode.CEILING)
        .stripTrailingZeros()
        .toPlainString();
  }
}
