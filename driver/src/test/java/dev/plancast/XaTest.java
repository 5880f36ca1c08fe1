package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.postgresql.xa.PGXADataSource;

/** A transaction manager begins and ends transactions beneath plancast. */
class XaTest {
  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + "; CREATE SCHEMA other CREATE TABLE item (id int); INSERT INTO other.item VALUES (1); ANALYZE other.item");

  private record Id(int getFormatId) implements Xid {
    @Override
    public byte[] getGlobalTransactionId() {
      return new byte[] {1};
    }

    @Override
    public byte[] getBranchQualifier() {
      return new byte[] {1};
    }
  }

  private interface Work {
    void run() throws SQLException;
  }

  private final PlancastDataSource source = new PlancastDataSource();
  private final XAConnection xa = connect();

  XaTest() throws SQLException {}

  @AfterEach
  void close() throws SQLException {
    xa.close();
    source.close();
  }

  @Test
  void eachTransactionHasItsOwnBudget() throws Exception {
    source.setOption("transactionStatements", "2");
    Connection db = source.wrap(xa.getConnection());
    for (int i = 0; i < 3; i++) {
      inTransaction(
          () -> {
            execute(db, TestDatabase.LOOKUP);
            execute(db, TestDatabase.LOOKUP);
            assertThatThrownBy(() -> execute(db, TestDatabase.LOOKUP))
                .hasFieldOrPropertyWithValue("SQLState", "54L04");
          });
    }
  }

  @Test
  void localSettingEndsWithItsTransaction() throws Exception {
    source.setOption("rejectRows", "1500");
    Connection db = source.wrap(xa.getConnection());
    for (int i = 0; i < 3; i++) {
      inTransaction(
          () -> {
            execute(db, "SET LOCAL search_path = other");
            execute(db, "SELECT id FROM item LIMIT 1400");
            assertThat(db.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow().rows())
                .isLessThan(10);
          });
      inTransaction(
          () -> {
            execute(db, "SELECT id FROM item LIMIT 1400");
            assertThat(db.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow().rows())
                .isEqualTo(1400);
          });
    }
  }

  private void inTransaction(Work work) throws Exception {
    XAResource resource = xa.getXAResource();
    Xid id = new Id(1);
    resource.start(id, XAResource.TMNOFLAGS);
    work.run();
    resource.end(id, XAResource.TMSUCCESS);
    resource.commit(id, true);
  }

  private static XAConnection connect() throws SQLException {
    PGXADataSource plain = new PGXADataSource();
    plain.setUrl(DB.plainUrl(""));
    return plain.getXAConnection();
  }
}
