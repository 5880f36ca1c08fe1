package dev.plancast.benchmarks.learning;

import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.PlancastDataSource;
import dev.plancast.benchmarks.data.Datasets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A database and its model. Immutable.
 *
 * @param model null for the built-in one, whose lessons last from one connection to the next
 */
record Stage(Datasets datasets, String database, @Nullable Path model) {

  Stage on(String otherDatabase) {
    return new Stage(datasets, otherDatabase, model);
  }

  Connection plain() throws SQLException {
    return DriverManager.getConnection(datasets.url(database));
  }

  EstimatingConnection withoutLearning() throws SQLException {
    PlancastDataSource source = source(model);
    source.setOption("learn", "false");
    return connect(source);
  }

  /** Returns a source with a copy of the model, of which the driver has learned nothing yet. */
  DataSource learning(EstimateListener... listeners) throws IOException {
    Path copy = null;
    if (model != null) {
      copy = Files.createTempFile("learning", ".plancast");
      copy.toFile().deleteOnExit();
      Files.copy(model, copy, StandardCopyOption.REPLACE_EXISTING);
    }
    PlancastDataSource source = source(copy);
    // With a limit, every estimate is made before its statement runs.
    source.setOption("rejectMillis", "1000000000");
    for (EstimateListener listener : listeners) {
      source.addListener(listener);
    }
    return source;
  }

  static EstimatingConnection connect(DataSource source) throws SQLException {
    return source.getConnection().unwrap(EstimatingConnection.class);
  }

  private PlancastDataSource source(@Nullable Path file) {
    PlancastDataSource source = new PlancastDataSource();
    source.setUrl(datasets.url(database));
    source.setOption("model", file == null ? "" : file.toString());
    return source;
  }
}
