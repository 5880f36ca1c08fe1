package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.database.CatalogReader;
import dev.plancast.training.database.Sampler;
import dev.plancast.training.database.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.report.Display;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a workload's placeholders values from one database. For one thread. */
final class PlaceholderFiller {

  private final Server server;
  private @Nullable Placeholders placeholders;
  private long filled;

  PlaceholderFiller(Server server) {
    this.server = server;
  }

  /** Fills any placeholders. The tables are read only when the first is met. */
  String fill(String sql) {
    if (!Placeholders.occurIn(sql)) {
      return sql;
    }
    if (placeholders == null) {
      placeholders = sample();
    }
    filled++;
    return placeholders.fill(sql);
  }

  void tellOfFilling(Consumer<String> notices) {
    if (filled > 0) {
      notices.accept(
          "Filled the placeholders of %s statement%s with values from the data."
              .formatted(Display.count((double) filled), filled == 1 ? "" : "s"));
    }
  }

  private Placeholders sample() {
    try (Connection connection = server.connect()) {
      return new Placeholders(
          Sampler.glance(connection, CatalogReader.read(connection, Selection.ALL)),
          new SplittableRandom(0));
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }
}
