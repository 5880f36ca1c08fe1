package dev.plancast.training.placeholder;

import dev.plancast.training.UserError;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.sample.Sampler;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a workload's placeholders values from one database. For one thread. */
public final class PlaceholderFiller implements AutoCloseable {

  private static final Duration USUAL_TIME = Duration.ofMinutes(1);

  private final Server server;
  private final Selection selection;
  private final Duration time;
  private final double load;
  private @Nullable Connection connection;
  private @Nullable Placeholders placeholders;
  private long filled;

  public PlaceholderFiller(Server server) {
    this(server, Selection.ALL, USUAL_TIME, 1);
  }

  /** Makes a filler that reads only a part of the database, for so long and at such a load. */
  public PlaceholderFiller(Server server, Selection selection, Duration time, double load) {
    this.server = server;
    this.selection = selection;
    this.time = time;
    this.load = load;
  }

  /** Fills any placeholders. The tables are read only when the first is met. */
  public String fill(String sql) {
    return filled(sql).sql();
  }

  /** Does so, and also gives the text that may be printed. */
  public Placeholders.Filled filled(String sql) {
    if (!Placeholders.occurIn(sql)) {
      return new Placeholders.Filled(sql, sql);
    }
    if (placeholders == null) {
      placeholders = sample();
    }
    filled++;
    return placeholders.filled(sql);
  }

  public void tellOfFilling(Consumer<String> notices) {
    if (filled > 0) {
      notices.accept(
          String.format(
              Locale.ROOT,
              "Filled the placeholders of %,d statement%s with values from the data.",
              filled,
              filled == 1 ? "" : "s"));
    }
  }

  @Override
  public void close() throws SQLException {
    if (connection != null) {
      connection.close();
    }
  }

  private Placeholders sample() {
    Connection opened = server.connect();
    connection = opened;
    try {
      return new Placeholders(
          Sampler.fewRows(opened, CatalogReader.read(opened, selection), time, load),
          new SplittableRandom(0),
          new ParameterTypes(opened));
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }
}
