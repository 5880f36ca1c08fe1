package dev.plancast.training.serving;

import dev.plancast.EstimatingConnection;
import dev.plancast.training.fit.Shop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** Connects to a copy of the shop through the driver, with the shop's trained model. */
final class Served {

  static final String LIGHT = "SELECT count(*) FROM orders WHERE state = 'open' AND total < 10";
  static final String LIGHT_ANSWER = "150";
  static final String RUNAWAY = "SELECT * FROM item a, item b";
  static final Path MODEL = write();

  private Served() {}

  /** Options in the URL come before these. */
  static EstimatingConnection connect(String plainUrl) throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.model", MODEL.toString());
    options.setProperty("plancast.rejectRows", "1000000");
    options.setProperty("plancast.learn", "false");
    return DriverManager.getConnection(plainUrl.replace("jdbc:", "jdbc:plancast:"), options)
        .unwrap(EstimatingConnection.class);
  }

  static String value(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      result.next();
      return result.getString(1);
    }
  }

  private static Path write() {
    try {
      Path file = Files.createTempFile("shop", ".plancast");
      file.toFile().deleteOnExit();
      Shop.model().write(file);
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
