package dev.plancast.training.privacy;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Leaves out of a snapshot the text that a model shouldn't carry to wherever the application goes:
 * secrets, e-mail addresses, and the text of columns that are unique or nearly so. Rows, weights
 * and key counts stay, and so do NULLs and which values are equal. A snapshot that has been through
 * it may go through again. For one thread.
 */
public final class Privacy {

  /** A table of up to this many rows is a lookup table, whose names are what queries ask for. */
  private static final int LOOKUP_ROWS = 5000;

  /** The snapshot that may be stored, and sentences that say what it lacks. */
  public record Result(Snapshot snapshot, List<String> notices) {}

  /** Why text is left out, from the weakest reason to the strongest. */
  private enum Reason {
    NONE(""),
    EARLIER_DIGESTS("left out by train"),
    UNIQUE("unique or nearly unique"),
    EARLIER("left out by train"),
    CONTACT("contact details"),
    SECRET("named like secrets");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  private record Key(TableName table, String column) {
    @Override
    public String toString() {
      return (table.schema().equals("public") ? table.name() : table.toString()) + "." + column;
    }
  }

  private final Snapshot snapshot;
  private final Snapshot earlier;
  private final Map<Key, Reason> reasons = new HashMap<>();
  private final Set<Key> onlyAddresses = new HashSet<>();

  /** Each join key, with all the columns that joins make it equal to, itself included. */
  private final Map<Key, Set<Key>> joined = new HashMap<>();

  private final Map<String, Long> numbers = new HashMap<>();
  private final Addresses addresses = new Addresses();
  private final PrivacyNotices notices = new PrivacyNotices();

  private Privacy(Snapshot snapshot, Snapshot earlier) {
    this.snapshot = snapshot;
    this.earlier = earlier;
    Stream.concat(snapshot.catalog().foreignKeys().stream(), snapshot.usage().joins().stream())
        .forEach(this::join);
    for (TableSample sample : snapshot.samples()) {
      for (ColumnSample column : sample.columns()) {
        Key key = key(sample, column);
        reasons.put(
            key, Collections.max(List.of(reason(sample, column), earlierReason(key, column))));
      }
    }
  }

  /** Applies the defaults to all but the columns that the snapshot's usage says to keep. */
  public static Result apply(Snapshot snapshot) {
    return apply(snapshot, Snapshot.EMPTY);
  }

  /** Also leaves out whatever an earlier snapshot of the same tables has no text of. */
  public static Result apply(Snapshot snapshot, Snapshot earlier) {
    Privacy privacy = new Privacy(snapshot, earlier);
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
    return new Result(snapshot.with(samples), privacy.notices.lines());
  }

  /** Tells whether a type's values can be any text, unlike numbers, times and booleans. */
  static boolean holdsText(String type, Table.Kind kind) {
    return kind == Table.Kind.TEXT
        || type.equals("uuid")
        || (kind == Table.Kind.OTHER && !type.matches("(smallint|integer|bigint)\\[]"));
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
    if (column.form() != ColumnSample.Form.PLAIN || type.equals("tsvector")) {
      return Reason.NONE;
    }
    if (column.kind() == Table.Kind.NUMBER) {
      return Sensitive.endsInSecret(column.name()) && !joined.containsKey(key(sample, column))
          ? Reason.SECRET
          : Reason.NONE;
    }
    boolean text = holdsText(type, column.kind());
    if ((text || type.endsWith("[]")) && Sensitive.namesSecret(column.name())) {
      return Reason.SECRET;
    }
    if (!text || type.equals("jsonb")) {
      return Reason.NONE;
    }
    Map<String, Integer> rows = rowsByText(sample, column);
    Map<String, Integer> values = type.endsWith("[]") ? elements(rows) : rows;
    if (2 * values.keySet().stream().filter(Sensitive::isAddress).count() > values.size()) {
      onlyAddresses.add(key(sample, column));
    }
    boolean unique =
        sample.table().isUnique(List.of(column.name())) || Sensitive.areNearlyUnique(values);
    if (Sensitive.areAddresses(values.keySet())
        || (unique && Sensitive.namesContact(column.name()))) {
      return Reason.CONTACT;
    }
    return unique ? Reason.UNIQUE : Reason.NONE;
  }

  /** The data may look harmless today, but the user has seen and approved what train kept. */
  private Reason earlierReason(Key key, ColumnSample column) {
    if (earlier.catalog().tables().isEmpty() || column.declaredType().equals("tsvector")) {
      return Reason.NONE;
    }
    ColumnSample before = earlierColumns(key).findFirst().orElse(null);
    if (before == null) {
      return holdsText(column.declaredType(), column.kind()) ? Reason.EARLIER : Reason.NONE;
    }
    return switch (before.form()) {
      case PLAIN -> Reason.NONE;
      case DIGESTS -> Reason.EARLIER_DIGESTS;
      case NUMBERS -> Reason.EARLIER;
    };
  }

  /** In format 1, each partition has a sample of its own. */
  private Stream<ColumnSample> earlierColumns(Key key) {
    return earlier.catalog().find(key.table()).stream()
        .flatMap(table -> Stream.concat(Stream.of(table.name()), table.partitions().stream()))
        .flatMap(name -> earlier.sample(name).stream())
        .flatMap(sample -> sample.column(key.column()).stream());
  }

  private ColumnSample stored(TableSample sample, ColumnSample column) {
    if (column.form() != ColumnSample.Form.PLAIN) {
      return column;
    }
    Key key = key(sample, column);
    Set<Key> group = group(key);
    Reason own = reasons.getOrDefault(key, Reason.NONE);
    // Columns that are joined hold the same text, so they keep it or lose it together.
    boolean kept = isKept(key) || (own != Reason.SECRET && group.stream().anyMatch(this::isKept));
    Reason before = earlierReason(key, column);
    Reason reason =
        kept && before == Reason.NONE
            ? Reason.NONE
            : Collections.max(
                group.stream().map(it -> reasons.getOrDefault(it, Reason.NONE)).toList());
    if (reason == Reason.NONE) {
      return withText(sample, column);
    }
    notices.leftOut(own == Reason.NONE ? "joined to such columns" : own.words, key.toString());
    // A digest lets whoever guesses a value confirm it, so there is one only where it is of use.
    boolean lookedUp =
        joined.containsKey(key)
            || (sample.complete()
                && (sample.size() <= LOOKUP_ROWS
                    || snapshot.usage().of(key.table()).filtered().contains(key.column())));
    return reason.compareTo(Reason.UNIQUE) <= 0 && lookedUp && column.kind() != Table.Kind.OTHER
        ? column.asDigests()
        : column.asNumbers(text -> numbers.computeIfAbsent(text, unused -> (long) numbers.size()));
  }

  /** Returns a column that keeps its text, without what is private inside it. */
  private ColumnSample withText(TableSample sample, ColumnSample column) {
    Key key = key(sample, column);
    Set<Key> group = group(key);
    if (!holdsText(column.declaredType(), column.kind())
        || group.stream()
            .anyMatch(it -> isKept(new Key(it.table(), KeptText.asked(it.column()))))) {
      return column;
    }
    if (column.declaredType().equals("jsonb") && !isKept(key)) {
      return pruned(sample, column);
    }
    if (group.stream().anyMatch(it -> isKept(it) && onlyAddresses.contains(it))
        && earlierColumns(key).noneMatch(it -> it.mayHold(ColumnSample.HIDDEN_ADDRESS))) {
      notices.keptAddresses(key.toString());
      return column;
    }
    if (!column.mayHold("@") && !column.mayHold("%40") && column.counts().isEmpty()) {
      return column;
    }
    int before = addresses.hidden();
    ColumnSample hidden =
        column.declaredType().equals("jsonb")
            ? column.map(addresses::hideInDocument)
            : column.map(addresses::hide);
    if (addresses.hidden() > before) {
      notices.hiddenAddresses(key.toString());
    }
    return hidden;
  }

  private ColumnSample pruned(TableSample sample, ColumnSample column) {
    Key key = key(sample, column);
    Documents documents =
        new Documents(
            rowsByText(sample, column),
            field -> isKept(new Key(key.table(), KeptText.field(key.column(), field))),
            earlierColumns(key)
                .flatMap(it -> IntStream.rangeClosed(1, it.distinct()).mapToObj(it::text))
                .toList(),
            addresses);
    int before = addresses.hidden();
    ColumnSample pruned = column.map(documents::withoutPrivateValues);
    for (String path : documents.hiddenPaths()) {
      notices.leftOut("private fields of documents", key + (path.isEmpty() ? "" : "." + path));
    }
    if (addresses.hidden() > before) {
      notices.hiddenAddresses(key.toString());
    }
    return pruned;
  }

  private void noteUnsampled(TableSample sample) {
    for (Table.Column column : sample.table().columns()) {
      boolean text = column.kind() == Table.Kind.TEXT || column.type().matches("uuid|jsonb");
      if (text && !column.withheld() && sample.column(column.name()).isEmpty()) {
        notices.leftOut(
            "long values, which aren't sampled",
            new Key(sample.table().name(), column.name()).toString());
      }
    }
  }

  private boolean isKept(Key key) {
    return snapshot.usage().of(key.table()).kept().contains(key.column());
  }

  /** Returns each of a column's texts with the number of sampled rows that hold it. */
  private static Map<String, Integer> rowsByText(TableSample sample, ColumnSample column) {
    int[] rows = new int[column.distinct() + 1];
    for (int row = 0; row < sample.size(); row++) {
      rows[column.code(row)]++;
    }
    Map<String, Integer> byText = new HashMap<>();
    for (int code = 1; code < rows.length; code++) {
      byText.put(column.text(code), rows[code]);
    }
    return byText;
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

  private static Key key(TableSample sample, ColumnSample column) {
    return new Key(sample.table().name(), column.name());
  }
}
