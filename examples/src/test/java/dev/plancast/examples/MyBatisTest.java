package dev.plancast.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.CostScope;
import dev.plancast.PlancastDataSource;
import dev.plancast.QueryRejectedException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.cursor.Cursor;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MyBatisTest {

  interface Purchases {

    @Insert("INSERT INTO purchase (customer_id, total) VALUES (#{customer}, #{total})")
    @Options(useGeneratedKeys = true, keyProperty = "id", keyColumn = "id")
    void add(Map<String, Object> purchase);

    @Select("SELECT total FROM purchase WHERE id > #{id} ORDER BY id")
    List<Integer> totalsAfter(int id);

    @Select("SELECT id FROM purchase WHERE customer_id = #{customer}")
    @Options(fetchSize = 4)
    Cursor<Integer> of(int customer);
  }

  private final PooledDataSource pool =
      new PooledDataSource("org.postgresql.Driver", ShopDatabase.filled().plainUrl(), null, null);
  private final SqlSessionFactory sessions = sessions(pool);

  @AfterEach
  void closeThePool() {
    pool.forceCloseAll();
  }

  @Test
  void aBatchGetsItsGeneratedKeysAndIsJudgedAsOne() {
    List<Map<String, Object>> added = List.of(purchase(11), purchase(22));

    try (SqlSession session = sessions.openSession(ExecutorType.BATCH);
        CostScope scope = CostScope.open()) {
      added.forEach(session.getMapper(Purchases.class)::add);
      session.commit();

      assertThat(scope.executions()).isOne();
      assertThat(scope.estimatedRows()).isEqualTo(2);
    }
    assertThat(added).extracting(purchase -> purchase.get("id")).containsExactly(30_001, 30_002);
  }

  @Test
  void aCursorsRowsAreCountedAsTheyAreRead() {
    try (SqlSession session = sessions.openSession();
        CostScope scope = CostScope.open()) {
      assertThat(session.getMapper(Purchases.class).of(7).iterator()).toIterable().hasSize(30);
      assertThat(scope.rows()).isEqualTo(30);
    }
  }

  @Test
  void aReusedStatementIsRefusedForOneValueAndRunsForTheNext() {
    try (SqlSession session = sessions.openSession(ExecutorType.REUSE)) {
      Purchases purchases = session.getMapper(Purchases.class);
      purchases.add(purchase(11));

      assertThatThrownBy(() -> purchases.totalsAfter(0))
          .isInstanceOf(PersistenceException.class)
          .hasCauseInstanceOf(QueryRejectedException.class);
      assertThat(purchases.totalsAfter(30_000)).containsExactly(11);
    }
  }

  private static Map<String, Object> purchase(int total) {
    return new HashMap<>(Map.of("customer", 7, "total", total));
  }

  private static SqlSessionFactory sessions(DataSource pool) {
    PlancastDataSource guarded = new PlancastDataSource(pool);
    guarded.setOption("plancast.rejectRows", "10000");
    Environment environment = new Environment("shop", new JdbcTransactionFactory(), guarded);
    Configuration configuration = new Configuration(environment);
    configuration.addMapper(Purchases.class);
    return new SqlSessionFactoryBuilder().build(configuration);
  }
}
