package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.Array;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.postgresql.PGStatement;
import org.postgresql.jdbc.PgArray;
import org.postgresql.jdbc.PgConnection;
import org.postgresql.largeobject.LargeObject;
import org.postgresql.largeobject.LargeObjectManager;

class WrapperTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + "; CREATE FUNCTION opened() RETURNS refcursor LANGUAGE plpgsql"
              + " AS 'DECLARE c refcursor; BEGIN OPEN c FOR SELECT 1; RETURN c; END'");

  private Connection db;

  @BeforeEach
  void connect() throws SQLException {
    db = DB.connect("");
    db.setAutoCommit(false);
  }

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void noMethodIsLeftToAnInterfacesDefault() throws SQLException {
    List<Object> wrappers =
        List.of(
            db,
            db.createStatement(),
            db.prepareStatement(LOOKUP),
            db.prepareCall(LOOKUP),
            db.createStatement().executeQuery(LOOKUP),
            db.getMetaData(),
            db.createArrayOf("int4", new Integer[0]));

    for (Object wrapper : wrappers) {
      assertThat(Modifier.isPublic(wrapper.getClass().getModifiers())).isTrue();
      assertThat(wrapper.getClass().getMethods())
          .filteredOn(Method::isDefault)
          // What JDBC 4.5 adds can't be forwarded by code for Java 17.
          .filteredOn(method -> Runtime.version().feature() < 26)
          .isEmpty();
    }
  }

  @Test
  void everyWayBackLeadsToTheWrapper() throws SQLException {
    PreparedStatement statement =
        db.prepareStatement("INSERT INTO note DEFAULT VALUES", Statement.RETURN_GENERATED_KEYS);
    statement.execute();
    ResultSet values = db.createStatement().executeQuery("SELECT ARRAY[1], opened()");
    values.next();
    CallableStatement call = db.prepareCall("{? = call opened()}");
    call.registerOutParameter(1, Types.REF_CURSOR);
    call.execute();

    assertThat(statement.getGeneratedKeys().getStatement()).isSameAs(statement);
    assertThat(values.getStatement().getResultSet()).isSameAs(values);
    assertThat(db.getMetaData().getConnection()).isSameAs(db);
    assertThat(db.unwrap(Connection.class)).isSameAs(db);
    for (ResultSet result :
        List.of(
            values,
            values.getArray(1).getResultSet(),
            ((Array) values.getObject(1)).getResultSet(),
            values.getObject(1, Array.class).getResultSet(),
            (ResultSet) values.getObject(2),
            (ResultSet) call.getObject(1),
            db.createArrayOf("int4", new Integer[] {1}).getResultSet(),
            db.getMetaData().getTables(null, null, "item", null))) {
      assertThat(result.getStatement().getConnection()).isSameAs(db);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "prepareThreshold=-1"})
  void arraysCanBeCastToPgArray(String options) throws SQLException {
    try (Connection guarded = DB.connect(options);
        Connection plain = DriverManager.getConnection(DB.plainUrl(options))) {
      PgArray seen = firstArray(guarded);
      PgArray expected = firstArray(plain);

      assertThat(seen.isBinary()).isEqualTo(expected.isBinary()).isEqualTo(!options.isEmpty());
      assertThat(seen.toBytes()).isEqualTo(expected.toBytes());
      assertThat(seen.getArrayImpl(Map.of())).isEqualTo(new Integer[] {1, 2});
      assertThat(seen.getClass().getMethods())
          .filteredOn(method -> !Modifier.isStatic(method.getModifiers()))
          .noneMatch(method -> method.getDeclaringClass() == PgArray.class);
    }
  }

  private static PgArray firstArray(Connection connection) throws SQLException {
    ResultSet result = connection.prepareStatement("SELECT ARRAY[1, 2]").executeQuery();
    result.next();
    return (PgArray) result.getArray(1);
  }

  @Test
  void frameworksSeePgjdbcsMetadata() throws SQLException {
    DatabaseMetaData metaData = db.getMetaData();

    assertThat(metaData.getDatabaseProductName()).isEqualTo("PostgreSQL");
    assertThat(metaData.getDriverName()).isEqualTo("PostgreSQL JDBC Driver");
    assertThat(metaData.getURL()).startsWith("jdbc:postgresql://").doesNotContain("plancast");
  }

  @Test
  void unwrapReachesCopyLargeObjectsAndListen() throws Exception {
    PGConnection pg = db.unwrap(PGConnection.class);
    pg.getCopyAPI().copyIn("COPY note (body) FROM STDIN", new StringReader("copied\n"));
    LargeObjectManager objects = pg.getLargeObjectAPI();
    long oid = objects.createLO();
    try (LargeObject object = objects.open(oid)) {
      object.write(new byte[] {42});
    }

    assertThat(pg).isInstanceOf(PgConnection.class);
    assertThat(value(db, "SELECT body FROM note")).isEqualTo("copied");
    assertThat(value(db, "SELECT lo_get(" + oid + ")")).isEqualTo("\\x2a");
    db.rollback();
    db.setAutoCommit(true);
    execute(db, "LISTEN news");
    execute(db, "SELECT pg_notify('news', 'once')");
    assertThat(pg.getNotifications()).hasSize(1);
  }

  @Test
  void castsToPgjdbcsInterfacesWork() throws SQLException {
    assertThat(((PGConnection) db).getBackendPID())
        .hasToString(value(db, "SELECT pg_backend_pid()"));
    assertThat(((PGStatement) db.createStatement()).getPrepareThreshold()).isEqualTo(5);
  }

  @Test
  void misuseGetsPgjdbcsOwnErrors() throws SQLException {
    db.setClientInfo("plancast.rejectMillis", "0");
    PreparedStatement statement = db.prepareStatement("SELECT ?");

    assertThatThrownBy(statement::execute).hasMessageContaining("No value specified");
    assertThatThrownBy(() -> statement.setInt(2, 0)).hasMessageContaining("out of range");
    assertThatThrownBy(() -> statement.execute(LOOKUP)).hasMessageContaining("Can't use query");
    statement.setInt(1, 0);
    statement.close();
    assertThatThrownBy(statement::execute).hasMessage("This statement has been closed.");
  }

  @Test
  void scrollableAndUpdatableResultsWork() throws SQLException {
    ResultSet result =
        db.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE)
            .executeQuery("SELECT id, price FROM item WHERE id < 4 ORDER BY id");
    result.absolute(2);
    result.updateInt("price", 555);
    result.updateRow();

    assertThat(value(db, "SELECT id FROM item WHERE price = 555")).isEqualTo("2");
  }
}
