package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Snapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Spreads filters over connected tables. For one thread. */
final class Blocks {

  private final Snapshot snapshot;
  private final LogHabits habits;
  private final Filters filters;
  private final FilterForms forms;
  private final Dice dice;

  Blocks(Snapshot snapshot, LogHabits habits, Filters filters, Dice dice) {
    this.snapshot = snapshot;
    this.habits = habits;
    this.filters = filters;
    this.forms = new FilterForms(habits, dice);
    this.dice = dice;
  }

  /**
   * Draws about this many filters on the tables.
   *
   * @param logShare the share of them to take from the log, where it filters the table
   */
  Block filter(JoinTree tree, int count, double logShare) {
    List<TableName> tables = tree.tables();
    double[] weights =
        tables.stream()
            .mapToDouble(table -> habits.filters(table).isEmpty() ? 1.2 - logShare : 1)
            .toArray();
    int[] counts = new int[tables.size()];
    for (int i = 0; i < count; i++) {
      counts[dice.index(weights)]++;
    }
    return build(tree, (position, rows) -> draw(rows, counts[position], logShare));
  }

  /** Picks rows of the first table by an index, or by any one column if it has none. */
  Block lookUp(JoinTree tree) {
    return build(tree, (position, rows) -> position == 0 ? equalities(rows) : List.of());
  }

  private interface Choice {
    List<Predicate> filters(int position, Candidates rows);
  }

  private Block build(JoinTree tree, Choice choice) {
    List<Candidates> drawn = new ArrayList<>();
    List<Block.Source> sources = new ArrayList<>();
    boolean follow = dice.chance(0.7);
    for (TableName table : tree.tables()) {
      int position = drawn.size();
      Candidates rows = new Candidates(snapshot, table, dice);
      List<String> parentKeys = List.of();
      List<String> keys = List.of();
      if (position > 0) {
        JoinTree.Step step = tree.steps().get(position - 1);
        parentKeys = qualified(step.parent(), step.edge().leftColumns());
        keys = qualified(position, step.edge().rightColumns());
        if (follow) {
          rows.follow(drawn.get(step.parent()), step.edge());
        }
      }
      List<String> conditions =
          choice.filters(position, rows).stream()
              .map(filter -> Conditions.sql(filter, alias(position)))
              .toList();
      drawn.add(rows);
      sources.add(new Block.Source(rows.table(), alias(position), parentKeys, keys, conditions));
    }
    return new Block(sources);
  }

  private List<Predicate> draw(Candidates rows, int count, double logShare) {
    List<Predicate> drawn = new ArrayList<>();
    Set<String> used = new HashSet<>();
    for (int i = 0; i < count; i++) {
      List<Predicate> logged =
          habits.filters(rows.table().name()).stream()
              .filter(
                  form -> Conditions.leaves(form).map(Conditions::column).noneMatch(used::contains))
              .toList();
      List<Table.Column> columns =
          comparable(rows).stream().filter(column -> !used.contains(column.name())).toList();
      Predicate filter;
      if (!logged.isEmpty() && (columns.isEmpty() || dice.chance(logShare))) {
        filter = filters.draw(rows, () -> dice.pick(logged), dice.chance(0.75));
      } else if (!columns.isEmpty()) {
        filter = filters.draw(rows, () -> forms.invent(rows.table(), columns), false);
      } else {
        break;
      }
      Conditions.leaves(filter).map(Conditions::column).forEach(used::add);
      drawn.add(filter);
    }
    return drawn;
  }

  private List<Predicate> equalities(Candidates rows) {
    List<String> names = comparable(rows).stream().map(Table.Column::name).toList();
    List<List<String>> keys = new ArrayList<>(rows.table().uniqueKeys());
    rows.table().indexes().forEach(index -> keys.add(index.columns()));
    keys.removeIf(key -> key.isEmpty() || !names.containsAll(key));
    if (keys.isEmpty() || dice.chance(0.3)) {
      names.forEach(name -> keys.add(List.of(name)));
    }
    return keys.isEmpty()
        ? List.of()
        : dice.pick(keys).stream()
            .map(name -> filters.draw(rows, () -> FilterForms.equality(name), false))
            .toList();
  }

  private static List<Table.Column> comparable(Candidates rows) {
    return rows.table().columns().stream()
        .filter(
            column -> column.kind() != Table.Kind.OTHER && rows.column(column.name()).isPresent())
        .toList();
  }

  private static List<String> qualified(int position, List<String> columns) {
    return columns.stream().map(name -> Block.Source.column(alias(position), name)).toList();
  }

  private static String alias(int position) {
    return "t" + (position + 1);
  }
}
