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
 * @param model null for the built-in one, whose learning lasts from one connection to the next
 */
record ModelledDatabase(Datasets datasets, String database, @Nullable Path model) {

  ModelledDatabase on(String otherDatabase) {
    return new ModelledDatabase(datasets, otherDatabase, model);
  }

  Connection plain() throws SQLException {
    return DriverManager.getConnection(url());
  }

  EstimatingConnection withoutLearning() throws SQLException {
    PlancastDataSource source = source(model);
    source.setOption("learn", "false");
    return connect(source);
  }

  /** Returns the database with a copy of the model, of which the driver has learned nothing yet. */
  ModelledDatabase withNewCopy() throws IOException {
    if (model == null) {
      return this;
    }
    Path copy = Files.createTempFile("learning", ".plancast");
    copy.toFile().deleteOnExit();
    Files.copy(model, copy, StandardCopyOption.REPLACE_EXISTING);
    return new ModelledDatabase(datasets, database, copy);
  }

  DataSource learning(EstimateListener... listeners) {
    PlancastDataSource source = source(model);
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

  /**
   * A bound string takes its column's type, such as an enum, as the literal that it replaces did.
   */
  private String url() {
    return datasets.url(database) + "&stringtype=unspecified";
  }

  private PlancastDataSource source(@Nullable Path file) {
    PlancastDataSource source = new PlancastDataSource();
    source.setUrl(url());
    source.setOption("model", file == null ? "" : file.toString());
    return source;
  }
}
