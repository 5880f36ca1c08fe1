package dev.plancast.training.privacy;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Leaves out of a snapshot the text that a model shouldn't carry to wherever the application goes:
 * secrets, e-mail addresses, and the text of columns that are unique or nearly so. Rows, weights
 * and key counts stay, and so do NULLs and which values are equal. For one thread.
 */
public final class Privacy {

  /** A table of up to this many rows is a lookup table, whose names are what queries ask for. */
  private static final int LOOKUP_ROWS = 5000;

  /** A notice names at most this many columns. */
  private static final int NAMED = 12;

  /** The snapshot that may be stored, and sentences that say what it lacks. */
  public record Result(Snapshot snapshot, List<String> notices) {}

  /** Why text is left out, from the weakest reason to the strongest. */
  private enum Reason {
    NONE(""),
    UNIQUE("unique or nearly unique"),
    CONTACT("contact details"),
    SECRET("named like secrets");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  private record Key(TableName table, String column) {}

  private final Snapshot snapshot;
  private final Map<Key, Reason> reasons = new HashMap<>();

  /** Each join key, with all the columns that joins make it equal to, itself included. */
  private final Map<Key, Set<Key>> joined = new HashMap<>();

  private final Map<String, Long> numbers = new HashMap<>();
  private final Map<String, List<String>> leftOut = new TreeMap<>();

  private Privacy(Snapshot snapshot) {
    this.snapshot = snapshot;
    Stream.concat(snapshot.catalog().foreignKeys().stream(), snapshot.usage().joins().stream())
        .forEach(this::join);
    for (TableSample sample : snapshot.samples()) {
      sample.columns().forEach(column -> reasons.put(key(sample, column), reason(sample, column)));
    }
  }

  /** Applies the defaults to all but the columns that the snapshot's usage says to keep. */
  public static Result apply(Snapshot snapshot) {
    Privacy privacy = new Privacy(snapshot);
    List<TableSample> samples =
        snapshot.samples().stream()
            .map(
                sample ->
                    sample.withColumns(
                        sample.columns().stream()
                            .map(column -> privacy.stored(sample, column))
                            .toList()))
            .toList();
    snapshot.samples().forEach(privacy::noteUnsampled);
    return new Result(snapshot.with(samples), privacy.notices());
  }

  private void join(JoinEdge edge) {
    for (int i = 0; i < edge.leftColumns().size(); i++) {
      Set<Key> group = new HashSet<>(group(new Key(edge.left(), edge.leftColumns().get(i))));
      group.addAll(group(new Key(edge.right(), edge.rightColumns().get(i))));
      group.forEach(key -> joined.put(key, group));
    }
  }

  private Set<Key> group(Key key) {
    return joined.getOrDefault(key, Set.of(key));
  }

  private Reason reason(TableSample sample, ColumnSample column) {
    String type = column.declaredType();
    if (column.kind() == Table.Kind.NUMBER) {
      return Sensitive.namesSecretNumber(column.name()) && !joined.containsKey(key(sample, column))
          ? Reason.SECRET
          : Reason.NONE;
    }
    boolean array = type.endsWith("[]");
    boolean text = column.kind() == Table.Kind.TEXT || type.equals("uuid");
    if ((text || array || type.equals("jsonb")) && Sensitive.namesSecret(column.name())) {
      return Reason.SECRET;
    }
    if (!text && (!array || type.endsWith("int[]") || type.equals("integer[]"))) {
      return Reason.NONE;
    }
    Map<String, Integer> rows = Sensitive.rowsByText(sample, column);
    Map<String, Integer> values = array ? elements(rows) : rows;
    boolean unique =
        sample.table().isUnique(List.of(column.name())) || Sensitive.areNearlyUnique(values);
    if (Sensitive.areAddresses(values.keySet())
        || (unique && Sensitive.namesContact(column.name()))) {
      return Reason.CONTACT;
    }
    return unique ? Reason.UNIQUE : Reason.NONE;
  }

  private static Map<String, Integer> elements(Map<String, Integer> arrays) {
    Map<String, Integer> rows = new HashMap<>();
    arrays.forEach(
        (array, count) -> {
          for (String element : ArrayValues.elements(array).orElse(List.of())) {
            if (element != null) {
              rows.merge(element, count, Integer::sum);
            }
          }
        });
    return rows;
  }

  private ColumnSample stored(TableSample sample, ColumnSample column) {
    Key key = key(sample, column);
    if (isKept(key)) {
      return column;
    }
    Set<Key> group = group(key);
    Reason own = reasons.getOrDefault(key, Reason.NONE);
    // Columns that are joined hold the same text, so they keep it or lose it together.
    Reason reason =
        own != Reason.SECRET && group.stream().anyMatch(this::isKept)
            ? Reason.NONE
            : group.stream()
                .map(member -> reasons.getOrDefault(member, Reason.NONE))
                .max(Comparator.naturalOrder())
                .orElse(own);
    if (reason == Reason.NONE) {
      return column.declaredType().equals("jsonb") ? pruned(sample, column) : column;
    }
    note(own == Reason.NONE ? "joined to such columns" : own.words, name(key));
    // A digest lets whoever guesses a value confirm it, so there is one only where it is of use.
    boolean lookedUp =
        joined.containsKey(key)
            || (sample.complete()
                && (sample.size() <= LOOKUP_ROWS
                    || snapshot.usage().of(key.table()).filtered().contains(key.column())));
    return reason == Reason.UNIQUE && lookedUp && column.kind() != Table.Kind.OTHER
        ? column.asDigests()
        : column.asNumbers(text -> numbers.computeIfAbsent(text, unused -> (long) numbers.size()));
  }

  private ColumnSample pruned(TableSample sample, ColumnSample column) {
    Key key = key(sample, column);
    Documents documents =
        new Documents(
            Sensitive.rowsByText(sample, column),
            field -> isKept(new Key(key.table(), KeptText.field(key.column(), field))));
    ColumnSample pruned = column.map(documents::withoutPrivateValues);
    documents
        .hiddenPaths()
        .forEach(
            path ->
                note(
                    "private fields of documents", name(key) + (path.isEmpty() ? "" : "." + path)));
    return pruned;
  }

  private void noteUnsampled(TableSample sample) {
    for (Table.Column column : sample.table().columns()) {
      boolean text =
          column.kind() == Table.Kind.TEXT
              || column.type().equals("uuid")
              || column.type().equals("jsonb");
      if (text && !column.withheld() && sample.column(column.name()).isEmpty()) {
        note(
            "long values, which aren't sampled",
            name(new Key(sample.table().name(), column.name())));
      }
    }
  }

  private boolean isKept(Key key) {
    return snapshot.usage().of(key.table()).kept().contains(key.column());
  }

  private void note(String why, String name) {
    leftOut.computeIfAbsent(why, unused -> new ArrayList<>()).add(name);
  }

  private List<String> notices() {
    if (leftOut.isEmpty()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    lines.add("The model keeps no text of these columns. --keep-column PATTERN brings one back.");
    leftOut.forEach(
        (why, names) ->
            lines.add(
                "  "
                    + why
                    + ": "
                    + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
                    + (names.size() > NAMED
                        ? " and " + (names.size() - NAMED) + " more, which plancast inspect lists"
                        : "")));
    return lines;
  }

  private static Key key(TableSample sample, ColumnSample column) {
    return new Key(sample.table().name(), column.name());
  }

  private static String name(Key key) {
    return (key.table().schema().equals("public") ? key.table().name() : key.table().toString())
        + "."
        + key.column();
  }
}
