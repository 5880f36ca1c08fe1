package dev.plancast.internal.work;

import static dev.plancast.internal.work.Causes.WASTE;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.EvaluationTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The reasons for which a table is read at length. None is given without the table's catalog. */
final class ScanCauses {
  /** The operators that some kind of index can serve. */
  private static final Pattern SEARCHABLE =
      Pattern.compile("[<>]?=|[<>]|~~?\\*?|@[>@?]|<@|&&|\\?[|&]?|is");

  private static final Pattern ORDERED = Pattern.compile("[<>]?=|[<>]|~~");
  private static final Pattern LEADING_WILDCARD = Pattern.compile("(?s)'[%_].*");

  /** What a plan prints like a column, such as CURRENT_DATE. */
  private static final Pattern KEYWORD = Pattern.compile("[A-Z_]+|true|false");

  /** A row's header and line pointer. */
  private static final int ROW_OVERHEAD = 28;

  private static final double MEGABYTE = 1 << 20;

  /** A file of this many times its rows' size is mostly dead rows, or the space that they left. */
  private static final double BLOATED = 5;

  /** One column of the scanned table in a condition, and the side of it that holds the column. */
  private record Test(EvaluationTree term, EvaluationTree side, String column) {}

  private ScanCauses() {}

  /**
   * Finds why a scan reads so much.
   *
   * @param path the scan, and the nodes above it
   */
  static Optional<String> of(NodeWork scan, List<NodeWork> path) {
    PlanNode node = scan.node();
    if (node.walksIndex() && isWasteful(scan)) {
      return walk(node, path);
    }
    Table table = scan.rows().table();
    if (node.operation() != Operation.SEQ_SCAN || table == null) {
      return Optional.empty();
    }
    return deadRows(scan)
        .or(() -> unusedIndex(scan))
        .or(() -> missingIndex(node, table, isWasteful(scan) ? own(node) : joined(scan, path)));
  }

  /** Finds a condition that would use an index, but for how it is written. */
  static Optional<String> unusedIndex(NodeWork scan) {
    Table table = scan.rows().table();
    PlanNode node = scan.node();
    if (table == null || node.operation() != Operation.SEQ_SCAN) {
      return Optional.empty();
    }
    for (EvaluationTree term : EvaluationTree.of(node.computed().filter()).conjuncts()) {
      if (term.kind() == EvaluationTree.Kind.OR
          && !term.subPlans().isEmpty()
          && term.columns().stream().allMatch(column -> table.isIndexed(column.name()))
          && !term.columns().isEmpty()) {
        return Optional.of(
            "an OR with a sub-query, which no index of " + name(node) + " can serve");
      }
    }
    return own(node).stream()
        .filter(test -> isWasteful(scan) && table.isIndexed(test.column))
        .filter(test -> ORDERED.matcher(test.term.name()).matches())
        .flatMap(
            test ->
                obstacle(test, table).stream()
                    .map(
                        what ->
                            "%s on %s.%s, which keeps its index from being used"
                                .formatted(what, name(node), test.column)))
        .findFirst();
  }

  private static Optional<String> obstacle(Test test, Table table) {
    if (test.term.text().contains(" COLLATE ")) {
      return Optional.of("a COLLATE");
    }
    EvaluationTree side = withoutRelabel(test.side, table);
    if (side.kind() == EvaluationTree.Kind.CALL) {
      boolean isFunction = Character.isLetter(side.name().charAt(0));
      boolean isCast = side.name().startsWith("::");
      return Optional.of(
          isCast
              ? CauseWords.call(side.name())
              : (isFunction ? "the function " : "the operator ") + side.name());
    }
    return Optional.empty();
  }

  private static Optional<String> missingIndex(PlanNode node, Table table, List<Test> tests) {
    // The catalog doesn't say what an index's expression is, so it may be this one.
    boolean indexesExpression = table.indexes().stream().anyMatch(it -> it.columns().isEmpty());
    List<String> missing = new ArrayList<>();
    for (Test test : tests) {
      EvaluationTree side = withoutRelabel(test.side, table);
      if (side.kind() != EvaluationTree.Kind.COLUMN) {
        if (!indexesExpression) {
          missing.add("an expression of " + test.column);
        }
      } else if (!table.isIndexed(test.column)) {
        missing.add(test.column);
      } else if (test.term.name().startsWith("~~") && tests.size() == 1) {
        boolean floats = LEADING_WILDCARD.matcher(test.term.operands().get(1).text()).matches();
        return Optional.of(
            "%s on %s.%s%s, which uses no index"
                .formatted(
                    test.term.name().equals("~~") ? "a LIKE" : "an ILIKE",
                    name(node),
                    test.column,
                    floats ? " that starts with a wildcard" : ""));
      }
    }
    return missing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "a scan of all of %s, for want of an index on %s"
                .formatted(name(node), String.join(", ", missing.stream().distinct().toList())));
  }

  private static Optional<String> walk(PlanNode node, List<NodeWork> path) {
    List<String> filtered =
        EvaluationTree.of(node.computed().filter()).columns().stream()
            .filter(column -> isOwn(column, node))
            .map(EvaluationTree::name)
            .distinct()
            .toList();
    boolean limited = path.stream().anyMatch(it -> it.node().operation() == Operation.LIMIT);
    return Optional.of(
            "a walk along the index %s that %s: it tests %s of %s row by row"
                .formatted(
                    node.target().index(),
                    limited ? "finds its rows late" : "discards most of its rows",
                    String.join(", ", filtered),
                    name(node)))
        .filter(cause -> !filtered.isEmpty());
  }

  /** Finds that a scan reads a file that is far larger than its rows. */
  static Optional<String> deadRows(NodeWork scan) {
    Table table = scan.rows().table();
    if (table == null || scan.node().operation() != Operation.SEQ_SCAN) {
      return Optional.empty();
    }
    Table.Storage storage = table.storage();
    if (storage.bytes() < BLOATED * MEGABYTE) {
      return Optional.empty();
    }
    double width = ROW_OVERHEAD + storage.widths().values().stream().mapToInt(it -> it).sum();
    boolean bloated =
        storage.widths().size() >= Math.max(1, table.columns().size())
            && storage.bytes() >= BLOATED * width * table.rows();
    return bloated
        ? Optional.of(
            "dead rows or the space that they left in %s, which takes %s MB for %s"
                .formatted(
                    table.name().name(),
                    CauseWords.count(storage.bytes() / MEGABYTE),
                    CauseWords.rows(table.rows())))
        : Optional.empty();
  }

  private static List<Test> own(PlanNode scan) {
    List<Test> tests = new ArrayList<>();
    addTests(EvaluationTree.of(scan.computed().filter()), scan, tests);
    return tests;
  }

  /** Returns the conditions by which the nearest join discards most of a scan's rows. */
  private static List<Test> joined(NodeWork scan, List<NodeWork> path) {
    List<Test> tests = new ArrayList<>();
    path.stream()
        .filter(join -> join.child(PlanNode.Role.INNER) != null)
        .limit(1)
        .filter(join -> scan.made() >= WASTE * Math.max(join.made(), fewerSide(join)))
        .forEach(
            join -> {
              addTests(EvaluationTree.of(join.node().computed().access()), scan.node(), tests);
              addTests(EvaluationTree.of(join.node().computed().filter()), scan.node(), tests);
            });
    return tests;
  }

  /** An index is searched once for each row of the other side, so those must be few. */
  private static double fewerSide(NodeWork join) {
    return join.children().stream()
        .filter(side -> side.node().isInput())
        .mapToDouble(NodeWork::made)
        .min()
        .orElse(0);
  }

  private static void addTests(EvaluationTree term, PlanNode scan, List<Test> tests) {
    if (term.kind() == EvaluationTree.Kind.AND || term.kind() == EvaluationTree.Kind.OR) {
      term.operands().forEach(part -> addTests(part, scan, tests));
    } else if (term.kind() == EvaluationTree.Kind.CALL
        && SEARCHABLE.matcher(term.name()).matches()) {
      List<EvaluationTree> sides =
          term.operands().stream()
              .filter(side -> side.columns().stream().anyMatch(column -> isOwn(column, scan)))
              .toList();
      if (sides.size() == 1) {
        sides.get(0).columns().stream()
            .filter(column -> isOwn(column, scan))
            .limit(1)
            .forEach(column -> tests.add(new Test(term, sides.get(0), column.name())));
      }
    }
  }

  /** A varchar is compared as text, which is no obstacle to its index. */
  private static EvaluationTree withoutRelabel(EvaluationTree side, Table table) {
    boolean relabels =
        side.name().equals("::text")
            && side.operands().get(0).kind() == EvaluationTree.Kind.COLUMN
            && table.columns().stream()
                .filter(column -> column.name().equals(side.operands().get(0).name()))
                .allMatch(column -> column.type().matches("text|character varying.*"));
    return relabels ? side.operands().get(0) : side;
  }

  private static boolean isWasteful(NodeWork scan) {
    return scan.read() >= WASTE * scan.made();
  }

  private static boolean isOwn(EvaluationTree column, PlanNode scan) {
    return column.alias().isEmpty()
        ? !KEYWORD.matcher(column.text()).matches()
        : column.alias().equals(scan.target().alias());
  }

  private static String name(PlanNode scan) {
    return scan.target().relation();
  }
}
