package dev.plancast.training.report;

import java.util.ArrayList;
import java.util.List;

/** Columns of text, lined up. For one thread. */
public final class TextTable {

  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /**
   * Starts a table.
   *
   * @param alignment a letter for each column: l for left, r for right
   */
  public TextTable(String alignment) {
    this.alignment = alignment;
  }

  public TextTable row(String... cells) {
    rows.add(List.of(cells));
    return this;
  }

  public List<String> lines() {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    return rows.stream().map(row -> line(row, widths)).toList();
  }

  private String line(List<String> row, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.size(); i++) {
      String padding = " ".repeat(widths[i] - row.get(i).length());
      line.append(alignment.charAt(i) == 'r' ? padding + row.get(i) : row.get(i) + padding)
          .append("  ");
    }
    return line.toString().stripTrailing();
  }
}
