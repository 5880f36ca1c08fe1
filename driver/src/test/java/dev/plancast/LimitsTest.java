package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Limits for a borrower, a block of code and a tag. */
class LimitsTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String ALL = "SELECT * FROM item";

  private static final String LIMITS =
      "plancast.rejectRows=500&plancast.tagLimits=route=/export:rejectRows=off";

  private Connection db;

  @BeforeEach
  void connect() throws SQLException {
    db = DB.connect(LIMITS);
  }

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void clientInfoChangesALimitUntilTheRequestEnds() throws SQLException {
    db.setClientInfo("plancast.rejectRows", "off");
    execute(db, ALL);
    assertThat(db.getClientInfo("plancast.rejectRows")).isEqualTo("off");
    assertThat((Throwable) db.getWarnings()).isNull();

    db.endRequest();

    assertThat(db.getClientInfo()).containsOnlyKeys("ApplicationName");
    refusal(db, ALL);
  }

  @Test
  void nullBringsBackTheConnectionsLimit() throws SQLException {
    db.setClientInfo("plancast.rejectRows", "1");
    refusal(db, LOOKUP);

    db.setClientInfo("plancast.rejectRows", null);

    execute(db, LOOKUP);
    refusal(db, ALL);
  }

  @Test
  void clientInfoCanBeReadChangedAndSetWhole() throws SQLException {
    execute(db, LOOKUP);
    Properties info = db.getClientInfo();
    info.setProperty("plancast.rejectRows", "1e6");
    info.setProperty("ApplicationName", "reports");
    refusal(db, ALL);

    db.setClientInfo(info);

    execute(db, ALL);
    assertThat(db.getClientInfo("ApplicationName")).isEqualTo("reports");
    db.setClientInfo(new Properties());
    refusal(db, ALL);
  }

  @Test
  void badClientInfoSaysWhatIsAllowedAndChangesNothing() {
    assertThatThrownBy(() -> db.setClientInfo("plancast.rejectRows", "many"))
        .isInstanceOf(SQLClientInfoException.class)
        .hasMessage("plancast.rejectRows must be a non-negative decimal, or off, not 'many'");
    assertThatThrownBy(() -> db.setClientInfo("plancast.model", "other"))
        .hasMessageStartingWith("plancast.model is not a limit. The limits are");
    refusal(db, ALL);
  }

  @Test
  void blocksNestAndBindOnlyTheirOwnThread() throws Exception {
    try (Limits.Block outer = Limits.inherited().rejectRows(Limits.OFF).open()) {
      execute(db, ALL);
      try (Limits.Block inner = Limits.inherited().rejectMillis(0).open()) {
        assertThat((Throwable) refusal(db, LOOKUP)).hasMessageContaining("rejectMillis=0");
      }
      execute(db, ALL);
      assertThat(Background.start(() -> TestDatabase.value(db, ALL)).failure())
          .isInstanceOf(QueryRejectedException.class);
    }
    refusal(db, ALL);
  }

  @Test
  void blockClosedOutOfOrderLeavesNothingBehind() {
    Limits.Block outer = Limits.inherited().rejectRows(Limits.OFF).open();
    Limits.Block inner = Limits.inherited().warnRows(1).open();

    outer.close();
    refusal(db, ALL);
    inner.close();
    refusal(db, ALL);
  }

  @Test
  void tagSelectsLimitsFromTheOptions() throws SQLException {
    execute(db, ALL + " /*action='run',route='%2Fexport'*/");

    refusal(db, ALL + " /*route='%2Fsearch'*/");
    refusal(db, "SELECT '/*route=''/export''*/' FROM item");
  }

  @Test
  void underTightenOnlyNoTagOrClientInfoLiftsALimit() throws SQLException {
    try (Connection strict = connectTightenOnly()) {
      refusal(strict, ALL + " /*plancast.rejectRows='off'*/");
      refusal(strict, ALL + " /*route='%2Fexport'*/");
      strict.setClientInfo("plancast.rejectRows", "1e6");
      refusal(strict, ALL);
      strict.setClientInfo("plancast.rejectRows", "1");
      refusal(strict, LOOKUP + " /*plancast.rejectRows='100'*/");
    }
  }

  @Test
  void underTightenOnlyTagsStillLowerLimitsAndCodeStillLiftsThem() throws SQLException {
    try (Connection strict = connectTightenOnly()) {
      refusal(strict, LOOKUP + " /*plancast.rejectMillis='0'*/");
      try (Limits.Block block = Limits.inherited().rejectRows(Limits.OFF).open()) {
        execute(strict, ALL);
        refusal(strict, ALL + " /*plancast.rejectRows='1000'*/");
      }
    }
  }

  private static Connection connectTightenOnly() throws SQLException {
    return DB.connect(LIMITS + "&plancast.tightenOnly=true");
  }

  @Test
  void tagCanBeALimitItselfAndComesFirst() throws SQLException {
    db.setClientInfo("plancast.rejectRows", "1");
    execute(db, "/* plancast.rejectRows='off' */ " + ALL);

    refusal(db, ALL + " /*plancast.rejectRows='5',route='/export'*/");
    assertThatThrownBy(() -> execute(db, ALL + " /*plancast.rejectRow='off'*/"))
        .hasMessageContaining("bad tag: plancast.rejectRow is not a limit");
  }
}
