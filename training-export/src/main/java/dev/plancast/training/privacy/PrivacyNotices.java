package dev.plancast.training.privacy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tells the user what a snapshot lacks, and which addresses it has. For one thread. */
final class PrivacyNotices {

  /** A notice names at most this many columns. */
  private static final int NAMED = 12;

  private final Map<String, List<String>> leftOut = new TreeMap<>();
  private final List<String> hiddenAddresses = new ArrayList<>();
  private final List<String> keptAddresses = new ArrayList<>();

  void leftOut(String why, String column) {
    leftOut.computeIfAbsent(why, unused -> new ArrayList<>()).add(column);
  }

  void hiddenAddresses(String column) {
    hiddenAddresses.add(column);
  }

  void keptAddresses(String column) {
    keptAddresses.add(column);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (!leftOut.isEmpty()) {
      lines.add("The model keeps no text of these columns. --keep-column PATTERN brings one back.");
      leftOut.forEach((why, columns) -> lines.add("  " + why + ": " + named(columns)));
    }
    if (!hiddenAddresses.isEmpty()) {
      lines.add("E-mail addresses are taken out of the text of " + named(hiddenAddresses) + ".");
    }
    if (!keptAddresses.isEmpty()) {
      lines.add(
          "The model keeps the e-mail addresses of "
              + named(keptAddresses)
              + ", because the log searches them. --exclude-column PATTERN leaves them out.");
    }
    return lines;
  }

  private static String named(List<String> columns) {
    return String.join(", ", columns.subList(0, Math.min(NAMED, columns.size())))
        + (columns.size() > NAMED
            ? " and " + (columns.size() - NAMED) + " more, which plancast inspect lists"
            : "");
  }
}
