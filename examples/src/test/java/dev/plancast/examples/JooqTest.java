package dev.plancast.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.table;

import dev.plancast.CostScope;
import dev.plancast.QueryRejectedException;
import java.util.List;
import org.jooq.CloseableDSLContext;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

class JooqTest {

  private static final Table<?> PURCHASE = table("purchase");
  private static final Field<Integer> ID = field("id", int.class);
  private static final Field<Integer> CUSTOMER = field("customer_id", int.class);
  private static final Field<Integer> TOTAL = field("total", int.class);

  private final String url = ShopDatabase.filled().url() + "&plancast.rejectRows=10000";

  @Test
  void givesThePlainDriversAnswersAndEstimatesEachStatement() {
    List<Object> expected;
    try (CloseableDSLContext plain = DSL.using(ShopDatabase.filled().plainUrl())) {
      expected = work(plain);
    }

    try (CloseableDSLContext jooq = DSL.using(url + "&plancast.onFailure=reject");
        CostScope scope = CostScope.open()) {
      assertThat(jooq.dialect()).isEqualTo(SQLDialect.POSTGRES);
      assertThat(work(jooq)).containsExactlyElementsOf(expected);
      assertThat(scope.executions()).isEqualTo(expected.size());
    }
  }

  @Test
  void aRefusalArrivesAsTheCauseOfADataAccessException() {
    try (CloseableDSLContext jooq = DSL.using(url)) {
      assertThatThrownBy(() -> jooq.deleteFrom(PURCHASE).execute())
          .isInstanceOf(DataAccessException.class)
          .hasCauseInstanceOf(QueryRejectedException.class);
      assertThat(jooq.fetchCount(PURCHASE)).isEqualTo(30_000);
    }
  }

  private static List<Object> work(DSLContext jooq) {
    return List.of(
        jooq.insertInto(PURCHASE, CUSTOMER, TOTAL).values(7, 99).returningResult(ID).fetch(),
        jooq.batch(jooq.update(PURCHASE).set(TOTAL, 0).where(ID.eq(0)))
            .bind(50, 1)
            .bind(60, -1)
            .execute(),
        jooq.select(field("name"), multiset(select(ID).from(PURCHASE).where(TOTAL.gt(7))))
            .from("customer")
            .where(ID.eq(DSL.any(1, 2)))
            .orderBy(ID)
            .fetch()
            .formatJSON(),
        jooq.transactionResult(
            outer ->
                outer
                    .dsl()
                    .select(ID, TOTAL)
                    .from(PURCHASE)
                    .where(CUSTOMER.eq(7))
                    .orderBy(ID)
                    .forUpdate()
                    .fetchSize(4)
                    .fetch()));
  }
}
