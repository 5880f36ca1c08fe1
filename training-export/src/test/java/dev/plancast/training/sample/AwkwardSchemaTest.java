package dev.plancast.training.sample;

import static dev.plancast.training.sample.Snapshots.sample;
import static dev.plancast.training.sample.Snapshots.values;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.Table.Column;
import dev.plancast.internal.catalog.Table.Kind;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.Selection;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AwkwardSchemaTest {

  private static final Snapshot OWNER = Snapshots.take(AwkwardDatabase.OWNER_URL, Selection.ALL);
  private static final List<String> NOTICES = new ArrayList<>();
  private static final Snapshot CLERK =
      Snapshots.take(AwkwardDatabase.CLERK_URL, Selection.ALL, 1, SampleSize.DEFAULT, NOTICES::add);

  private static Table table(Snapshot snapshot, String name) {
    return snapshot.catalog().find("public", name).orElseThrow();
  }

  @Test
  void tablesOfOneNameStayApart() {
    assertThat(OWNER.catalog().isAmbiguous("people")).isTrue();
    assertThat(sample(OWNER, "people").size()).isEqualTo(300);
    TableSample other = OWNER.sample(new TableName("Vertrieb Süd", "people")).orElseThrow();
    assertThat(values(other, "名前")).hasSize(40).contains("山田3");
  }

  @Test
  void namesThatLookLikeSqlStayNames() {
    Snapshot partial =
        Snapshots.take(AwkwardDatabase.CLERK_URL, Selection.ALL, 1, new SampleSize(10, 4_000_000));
    TableSample odd = sample(partial, AwkwardDatabase.ODD_NAME);
    assertThat(values(odd, "sample")).containsOnly("a'b\\");
    assertThat(odd.column("x?\" %s $1").orElseThrow().counts()).isPresent();
    assertThat(sample(partial, "visits").column("person").orElseThrow().counts()).isPresent();
  }

  @Test
  void domainsAreTheirBaseTypesAndOnlyComparableKindsAreSampled() {
    assertThat(table(OWNER, "people").columns())
        .contains(
            new Column("region", "character varying(8)", Kind.TEXT),
            new Column("token", "uuid", Kind.LABEL),
            new Column("state", "\"Vertrieb Süd\".state", Kind.LABEL),
            new Column("tags", "text[]", Kind.OTHER),
            new Column("profile", "jsonb", Kind.OTHER),
            new Column("nick", "text", Kind.OTHER));
    assertThat(sample(OWNER, "people").columns())
        .extracting(ColumnSample::name)
        .containsExactly(
            "id", "name", "secret", "region", "token", "tags", "profile", "state", "salary");
  }

  @Test
  void onlyWholeUniqueIndexesOnPlainColumnsAreKeys() {
    Table people = table(OWNER, "people");
    assertThat(people.uniqueKeys())
        .containsExactlyInAnyOrder(List.of("id"), List.of("secret"), List.of("token"));
    assertThat(people.indexes()).contains(new Table.Index("people_mixed", List.of("name")));
  }

  @Test
  void partitionedTableHasOneSampleEvenWhenOnlyItsRootIsGranted() {
    for (Snapshot snapshot : List.of(OWNER, CLERK)) {
      Table visits = table(snapshot, "visits");
      assertThat(visits.rows()).isEqualTo(1000);

      assertThat(visits.partitions())
          .extracting(TableName::toString)
          .containsExactly("public.visits_even", "public.visits_odd", "vault.visits_2023");
      assertThat(snapshot.sample(new TableName("vault", "visits_2023"))).isEmpty();
      assertThat(values(sample(snapshot, "visits"), "day"))
          .hasSize(1000)
          .filteredOn("2023-12-31"::equals)
          .hasSize(250);
    }
  }

  @Test
  void parentIsSampledWithoutItsHeirs() {
    assertThat(values(sample(OWNER, "animals"), "legs")).containsExactly("4");
    assertThat(sample(OWNER, "birds").size()).isEqualTo(2);
  }

  @Test
  void filledMaterializedViewsAreTablesAndOtherViewsAreNot() {
    assertThat(sample(CLERK, "totals").size()).isEqualTo(300);
    assertThat(OWNER.catalog().find("", "recent")).isEmpty();
    assertThat(OWNER.catalog().find("", "unfilled")).isEmpty();
  }

  @Test
  void emptyAndNeverAnalyzedTablesAreComplete() {
    assertThat(table(OWNER, "fresh").rows()).isEqualTo(500);
    for (String name : List.of("empty", "no_columns", "no_partitions")) {
      assertThat(sample(OWNER, name).size()).isZero();
      assertThat(sample(OWNER, name).complete()).isTrue();
    }
    assertThat(SnapshotCodec.decode(SnapshotCodec.encode(OWNER)).samples())
        .hasSameSizeAs(OWNER.samples());
  }

  @Test
  void whatTheRoleCannotReadIsUnknownToIt() {
    assertThat(CLERK.catalog().find("", "forbidden")).isEmpty();
    assertThat(CLERK.catalog().find("vault", "keys")).isEmpty();
    assertThat(table(CLERK, "people").columns()).extracting(Column::name).doesNotContain("salary");
    assertThat(values(sample(CLERK, "people"), "state")).contains("it's done");
    assertThat(CLERK.catalog().foreignKeys())
        .extracting(JoinEdge::left)
        .extracting(TableName::name)
        .containsExactly(AwkwardDatabase.ODD_NAME, "visits", "visits");
  }

  @Test
  void rowsThatAPolicyFiltersAreNotTakenForTheTable() {
    assertThat(sample(OWNER, "tenants").size()).isEqualTo(90);
    assertThat(CLERK.sample(new TableName("public", "tenants"))).isEmpty();
    assertThat(NOTICES).singleElement().asString().contains("public.tenants", "BYPASSRLS");
    assertThat(table(CLERK, "tenants").rows()).isEqualTo(90);
  }

  @Test
  void fiveHundredTablesShareOneBudget() {
    String url =
        TestPostgres.newDatabase(
            """
            CREATE TABLE hub AS SELECT generate_series(1, 100) AS id;
            ALTER TABLE hub ADD PRIMARY KEY (id);
            DO $$ BEGIN FOR t IN 1..499 LOOP EXECUTE format(
              'CREATE UNLOGGED TABLE t%s (hub int REFERENCES hub, n bigint);
               INSERT INTO t%1$s SELECT i, hashint8(i) FROM generate_series(1, 60) i', t);
            END LOOP; END $$""");
    Snapshot snapshot = Snapshots.take(url, Selection.ALL, 1, new SampleSize(30_000, 400_000));
    assertThat(snapshot.samples()).hasSize(500);
    assertThat(snapshot.samples()).allMatch(sample -> sample.size() > 10);
    // Of 30,000 rows, at about 20 bytes each.
    assertThat(snapshot.samples().stream().mapToInt(TableSample::size).sum())
        .isBetween(10_000, 20_000);
  }
}
