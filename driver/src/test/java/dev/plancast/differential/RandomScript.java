package dev.plancast.differential;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.regex.Pattern;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/** Does what its seed says to a connection, and writes down all that it sees. */
final class RandomScript {

  private static final Pattern NUMBER = Pattern.compile("#");

  private final Connection connection;
  private final Random random;
  private final Transcript seen = new Transcript();
  private Savepoint savepoint;

  RandomScript(Connection connection, long seed) {
    this.connection = connection;
    this.random = new Random(seed);
  }

  List<String> play(int steps) throws SQLException {
    for (int i = 0; i < steps; i++) {
      try {
        step();
      } catch (SQLException e) {
        seen.failure(e);
      } catch (RuntimeException pgjdbcsOwnBug) {
        seen.note(pgjdbcsOwnBug.getClass());
      }
      seen.note(state());
      seen.warnings(connection.getWarnings());
      connection.clearWarnings();
      if (state() == TransactionState.FAILED && random.nextInt(3) > 0) {
        rollBack();
      }
    }
    rollBack();
    for (String sql : Texts.AFTERMATH) {
      run(sql);
    }
    return seen.lines;
  }

  /** Under some of pgjdbc's options, a plain ROLLBACK statement fails in a failed transaction. */
  private void rollBack() throws SQLException {
    connection.unwrap(BaseConnection.class).execSQLUpdate("ROLLBACK");
  }

  private TransactionState state() throws SQLException {
    return connection.unwrap(BaseConnection.class).getTransactionState();
  }

  private void step() throws SQLException {
    switch (random.nextInt(16)) {
      case 0, 1, 2 -> run(text(Texts.WORK));
      case 3, 4 -> run(text(Texts.CONTROL));
      case 5 -> run(anyText() + "\n;" + anyText() + "\n;" + anyText());
      case 6, 7, 8 -> prepared();
      case 9 -> preparedBatch();
      case 10 -> plainBatch();
      case 11 -> streams();
      case 12 -> typedValues();
      case 13 -> cursorOrCall();
      default -> transaction();
    }
  }

  private void run(String sql) throws SQLException {
    seen.note(sql);
    try (Statement statement = connection.createStatement()) {
      try {
        seen.results(statement, statement.execute(sql));
      } finally {
        seen.warnings(statement.getWarnings());
      }
    }
  }

  private void prepared() throws SQLException {
    String sql = text(Texts.PREPARED);
    seen.note(sql);
    boolean keys = sql.startsWith("INSERT") && random.nextBoolean();
    int option = keys ? Statement.RETURN_GENERATED_KEYS : Statement.NO_GENERATED_KEYS;
    try (PreparedStatement statement = connection.prepareStatement(sql, option)) {
      statement.setMaxRows(random.nextInt(4));
      statement.setQueryTimeout(60 * random.nextInt(2));
      for (int runs = 1 + random.nextInt(3); runs > 0; runs--) {
        bind(statement, 1);
        bind(statement, 2);
        seen.results(statement, statement.execute());
        seen.rows(statement.getGeneratedKeys());
        seen.warnings(statement.getWarnings());
        seen.note(statement.getQueryTimeout());
      }
    }
  }

  private void bind(PreparedStatement statement, int index) throws SQLException {
    int value = random.nextInt(10);
    switch (random.nextInt(20)) {
      case 0 -> statement.setNull(index, Types.INTEGER);
      case 1 -> statement.setLong(index, value);
      case 2 -> statement.setBigDecimal(index, BigDecimal.valueOf(value));
      case 3 -> statement.setObject(index, Integer.toString(value), Types.INTEGER);
      case 4 -> statement.setString(index, "'; DELETE FROM t; --");
      case 5 -> seen.note("left as it was");
      default -> statement.setInt(index, value);
    }
  }

  private void preparedBatch() throws SQLException {
    String sql = text(Texts.PREPARED.stream().filter(text -> !text.contains("SELECT")).toList());
    seen.note(sql);
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int entries = random.nextInt(10); entries > 0; entries--) {
        bind(statement, 1);
        bind(statement, 2);
        statement.addBatch();
      }
      seen.note(random.nextBoolean() ? statement.executeBatch() : statement.executeLargeBatch());
      seen.note(statement.executeBatch());
    }
  }

  private void plainBatch() throws SQLException {
    List<String> changes = Texts.WORK.stream().filter(sql -> sql.matches("[IUDC].*")).toList();
    try (Statement statement = connection.createStatement()) {
      for (int entries = random.nextInt(8); entries > 0; entries--) {
        statement.addBatch(text(random.nextInt(5) == 0 ? Texts.CONTROL : changes));
      }
      seen.note(statement.executeBatch());
    }
  }

  private void streams() throws SQLException {
    byte[] bytes = {1, 2, (byte) random.nextInt()};
    String insert = "INSERT INTO log (body, data, big) VALUES (?, ?, ?)";
    try (PreparedStatement statement = connection.prepareStatement(insert, new String[] {"id"})) {
      statement.setCharacterStream(1, new StringReader("read once"));
      statement.setBinaryStream(2, new ByteArrayInputStream(bytes), bytes.length);
      if (connection.getAutoCommit()) {
        statement.setNull(3, Types.BLOB);
      } else {
        statement.setBlob(3, new ByteArrayInputStream(bytes));
      }
      seen.note(statement.executeUpdate());
      seen.rows(statement.getGeneratedKeys());
    }
    String search = "SELECT count(*) FROM log WHERE data = ?";
    try (PreparedStatement statement = connection.prepareStatement(search)) {
      statement.setBinaryStream(1, new ByteArrayInputStream(bytes));
      seen.rows(statement.executeQuery());
    }
  }

  private void typedValues() throws SQLException {
    String sql = "UPDATE t SET tags = ?, at = ? WHERE id = ANY (?) RETURNING tags, at";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
      statement.setArray(1, connection.createArrayOf("int4", new Integer[] {1, null}));
      statement.setTimestamp(2, new Timestamp(random.nextInt()), tokyo);
      statement.setObject(3, new int[] {random.nextInt(10)});
      seen.rows(statement.executeQuery());
    }
  }

  private void cursorOrCall() throws SQLException {
    if (random.nextBoolean()) {
      try (CallableStatement call = connection.prepareCall("{? = call noisy(?)}")) {
        call.registerOutParameter(1, Types.INTEGER);
        call.setInt(2, random.nextInt(4));
        call.execute();
        seen.note(call.getObject(1));
        seen.warnings(call.getWarnings());
      }
      return;
    }
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(2);
      ResultSet result = statement.executeQuery("SELECT id FROM t ORDER BY id");
      seen.note(result.next());
      run(text(Texts.WORK));
      seen.rows(result);
    }
  }

  private void transaction() throws SQLException {
    int choice = random.nextInt(8);
    seen.note("transaction " + choice);
    switch (choice) {
      case 0, 1 -> connection.setAutoCommit(random.nextInt(3) == 0);
      case 2, 3 -> connection.commit();
      case 4 -> connection.rollback();
      case 5 -> savepoint = connection.setSavepoint();
      case 6 -> connection.rollback(savepoint == null ? connection.setSavepoint() : savepoint);
      default -> connection.setReadOnly(random.nextInt(4) == 0);
    }
  }

  private String anyText() {
    return text(random.nextBoolean() ? Texts.WORK : Texts.CONTROL);
  }

  private String text(List<String> texts) {
    String text = texts.get(random.nextInt(texts.size()));
    return NUMBER.matcher(text).replaceAll(hole -> Integer.toString(random.nextInt(10)));
  }
}
