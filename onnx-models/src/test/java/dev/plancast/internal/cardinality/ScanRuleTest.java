package dev.plancast.internal.cardinality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import dev.plancast.internal.walk.PlanWalker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Scans of a table of 102,000 rows in two partitions: 1,000 new rows of weight 2, and 1,000 old
 * ones of 100.
 */
class ScanRuleTest {
  private static final TableName OLD = new TableName("public", "log_1");
  private static final TableName NEW = new TableName("public", "log_2");
  private static final PlanWalker ESTIMATOR = estimator();

  @Test
  void rowsCountByTheirWeights() {
    assertThat(scan("(age < 1000)", 5).rows()).isEqualTo(2_000);
    assertThat(scan("(age < 1100)", 5).rows()).isEqualTo(12_000);
  }

  @Test
  void conditionsThatAreRememberedDoNotChangeEachOther() {
    PlanWalker fresh = estimator();
    List<String> filters = List.of("((age < 1100) AND (kind = 4))", "(age < 1100)", "(kind = 4)");

    assertThat(filters.stream().map(filter -> fresh.rows(plan(filter, 5)).rows()))
        .containsExactly(1_200.0, 12_000.0, 10_200.0);
  }

  @Test
  void countedKeyHasItsTrueRowsWhateverTheSampleHolds() {
    assertThat(scan("(tenant = 3)", 5).rows()).isEqualTo(1_500);
    assertThat(scan("(tenant = 777)", 5).rows()).isEqualTo(40);
  }

  @Test
  void keyThatTheSampleLacksIsTakenToBeIndependentOfTheRest() {
    NodeRows rows = scan("((tenant = 777) AND (age >= 1500))", 5);

    // The key's 40 rows times the 49% that are that old, and a little less since none was seen.
    assertThat(rows.rows()).isBetween(12.0, 19.6);
    assertThat(rows.uncertainty()).isGreaterThan(1);
  }

  @Test
  void conditionsThatExcludeEachOtherGiveLessThanOneSampledRow() {
    assertThat(scan("((tenant = 3) AND (kind = 4))", 5).rows()).isPositive().isLessThan(50);
  }

  @Test
  void partitionsShareTheRowsOfTheirTableAsThePlannerDoes() {
    NodeRows append = ESTIMATOR.rows(append("(age < 1100)"));

    assertThat(append.rows()).isCloseTo(12_000, withinPercentage(0.001));
    assertThat(append.children().get(0).rows()).isCloseTo(9_000, withinPercentage(0.001));
  }

  @Test
  void growthOfOnePartitionIsGrowthOfItsTable() {
    PlanWalker estimator = estimator();
    estimator.rescale(NEW, 52);

    assertThat(estimator.rows(append("(kind = 4)")).rows())
        .isCloseTo(2 * ESTIMATOR.rows(append("(kind = 4)")).rows(), withinPercentage(0.001));
  }

  @Test
  void wideWalkPicksFromTheLargestSample() {
    TableSample sample =
        new TableSample(table(OLD, 1e9, List.of()), ColumnSample.MAX_ROWS, false, List.of());
    MatchingRows.Picked picked = MatchingRows.all(sample).pick(8192);

    assertThat(picked.rows()).hasSize(8192);
    assertThat(Arrays.stream(picked.shares()).sum()).isCloseTo(1, withinPercentage(0.001));
  }

  private static NodeRows scan(String filter, int planned) {
    return ESTIMATOR.rows(plan(filter, planned));
  }

  private static Plan plan(String filter, int planned) {
    return PlanParser.parse("[{\"Plan\": " + node("log", "l", filter, planned) + "}]");
  }

  private static Plan append(String filter) {
    return PlanParser.parse(
        "[{\"Plan\": {\"Node Type\": \"Append\", \"Plan Rows\": 4, \"Plans\": [%s, %s]}}]"
            .formatted(node("log_1", "l_1", filter, 3), node("log_2", "l_2", filter, 1)));
  }

  private static String node(String table, String alias, String filter, int planned) {
    return """
        {"Node Type": "Seq Scan", "Relation Name": "%s", "Alias": "%s", "Filter": "%s", "Plan Rows": %d}"""
        .formatted(table, alias, filter, planned);
  }

  private static PlanWalker estimator() {
    Table log = table(new TableName("public", "log"), 102_000, List.of(OLD, NEW));
    TableSample sample =
        TableSample.of(
                log,
                IntStream.range(0, 2000)
                    .mapToObj(i -> List.of("" + i, "" + i % 50, "" + i % 10))
                    .toList())
            .with(
                new Weights(
                    List.of(
                        new Weights.Stratum(1000, 2, false),
                        new Weights.Stratum(1000, 100, false))));
    sample =
        sample.with(
            sample.column("tenant").orElseThrow().withCounts(Map.of("3", 1500.0, "777", 40.0), 0));
    Catalog catalog =
        new Catalog(
            List.of(log, table(OLD, 100_000, List.of()), table(NEW, 2_000, List.of())), List.of());
    return new PlanWalker(new Snapshot(catalog, List.of(sample)), Reach.JOINS);
  }

  private static Table table(TableName name, double rows, List<TableName> partitions) {
    List<Table.Column> columns =
        Stream.of("age", "tenant", "kind")
            .map(it -> new Table.Column(it, "integer", Table.Kind.NUMBER))
            .toList();
    return new Table(name, rows, columns, List.of(), List.of(), partitions);
  }
}
