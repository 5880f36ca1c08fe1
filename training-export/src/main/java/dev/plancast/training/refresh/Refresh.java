package dev.plancast.training.refresh;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.OtherDatabase;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.privacy.KeptStrings;
import dev.plancast.training.privacy.Privacy;
import dev.plancast.training.sample.Sampler;
import dev.plancast.training.statistics.StatisticsReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Gives a model new samples of its database, and keeps its network. */
public final class Refresh {

  /** The default bound on a refresh. */
  public static final Duration USUAL_TIME = Duration.ofMinutes(2);

  /** Coding the samples and writing the model take the rest of the time. */
  private static final int SAMPLING_PERCENT = 70;

  /** A table's sample shrinks by less than this when other tables grow. */
  private static final double LEAST_SHARE = 0.25;

  private Refresh() {}

  /**
   * Replaces a model file in one step. A failure leaves it as it was.
   *
   * @param load the share of the time for which the server may have a query of ours running
   * @return the new snapshot
   */
  public static Snapshot run(
      Path file,
      Server server,
      List<String> excludedTables,
      Duration time,
      double load,
      Consumer<String> notices) {
    Optional<FileTime> written = lastWritten(file);
    ModelContents model = ModelFile.read(file);
    Snapshot earlier = model.snapshot();
    if (earlier.catalog().tables().isEmpty()) {
      throw new UserError(
          file
              + " wasn't trained on a database, so it has no samples to refresh: run plancast train --url");
    }
    Snapshot fresh =
        sample(
            earlier,
            server,
            excludedTables,
            time.multipliedBy(SAMPLING_PERCENT).dividedBy(100),
            load,
            notices);
    Manifest manifest = model.manifest();
    Map<String, String> facts = new LinkedHashMap<>(manifest.training());
    facts.put("refreshed", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    ModelContents refreshed =
        new ModelContents(
            new Manifest(manifest.features(), manifest.outputs(), manifest.calibration(), facts),
            model.graph(),
            model.vocabulary(),
            fresh,
            KeptStrings.of(model, fresh));
    if (!written.equals(lastWritten(file))) {
      throw new UserError(
          file + " was replaced while the samples were taken, and is left as it is now");
    }
    try {
      replace(file.toRealPath(), refreshed);
    } catch (IOException e) {
      throw new UserError("can't write " + file + ": " + FileErrors.reason(e), e);
    }
    return fresh;
  }

  private static Snapshot sample(
      Snapshot earlier,
      Server server,
      List<String> excludedTables,
      Duration time,
      double load,
      Consumer<String> notices) {
    try (Connection connection = server.connect()) {
      Catalog catalog =
          CatalogReader.read(
              connection,
              Selection.of(List.of(), excludedTables, List.of()).within(earlier.catalog()));
      requireSameDatabase(earlier.catalog(), catalog, server);
      Snapshot sampled =
          Sampler.sample(connection, catalog, usage(earlier, catalog), 0, time, load, notices);
      earlier.samples().forEach(before -> requireComparable(before, sampled));
      Privacy.Result stored = Privacy.apply(sampled, earlier);
      stored.notices().forEach(notices);
      return StatisticsReader.addTo(stored.snapshot(), connection, notices);
    } catch (SQLException e) {
      throw new UserError("can't read the tables of " + server + ": " + SqlErrors.reason(e), e);
    }
  }

  /** A sample of a fraction of the size would give worse estimates than the old one does. */
  static void requireComparable(TableSample before, Snapshot fresh) {
    TableName name = before.table().name();
    // In format 1, each partition has a sample of its own.
    TableName holder =
        fresh.catalog().rootOf(name.schema(), name.name()).map(Table::name).orElse(name);
    if (fresh.catalog().find(holder).isEmpty()) {
      return;
    }
    TableSample now = fresh.sample(holder).orElse(null);
    if (now == null) {
      throw new UserError(
          holder
              + " couldn't be sampled, so the model is left as it was: mend the cause above, or allow more --minutes");
    }
    if (!now.complete() && now.size() < LEAST_SHARE * Math.min(before.size(), now.tableRows())) {
      throw new UserError(
          String.format(
              Locale.ROOT,
              "%s gave only %,d rows where the model has %,d, so the model is left as it was: allow more --minutes, or a higher --load",
              holder,
              now.size(),
              before.size()));
    }
  }

  private static void requireSameDatabase(Catalog earlier, Catalog catalog, Server server) {
    Optional<TableName> missing = OtherDatabase.evidence(earlier, catalog);
    if (missing.isPresent()) {
      throw new UserError(
          "the model was trained on other tables than "
              + server
              + " has ("
              + missing.get()
              + " is missing): check the URL and the role's privileges, or run plancast train");
    }
  }

  /** Returns the stored usage, with today's foreign keys and without the joins that are gone. */
  private static Usage usage(Snapshot earlier, Catalog catalog) {
    Set<JoinEdge> joins = new LinkedHashSet<>(earlier.usage().joins());
    joins.removeIf(
        join ->
            !has(catalog, join.left(), join.leftColumns())
                || !has(catalog, join.right(), join.rightColumns()));
    catalog.foreignKeys().stream()
        .filter(key -> !joins.contains(key.reversed()))
        .forEach(joins::add);
    return new Usage(List.copyOf(joins), earlier.usage().tables());
  }

  private static boolean has(Catalog catalog, TableName table, List<String> columns) {
    return catalog.find(table).stream()
        .anyMatch(
            it -> it.columns().stream().map(Table.Column::name).toList().containsAll(columns));
  }

  /** The new file gets the old one's owner, group and permissions, so its readers can read on. */
  private static void replace(Path file, ModelContents model) throws IOException {
    Path draft = Files.createTempFile(file.getParent(), ".plancast", ".tmp");
    try {
      ModelFile.write(model, draft);
      PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
      if (view != null) {
        PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
        view.setGroup(old.group());
        view.setPermissions(old.permissions());
        view.setOwner(old.owner());
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Optional<FileTime> lastWritten(Path file) {
    try {
      return Optional.of(Files.getLastModifiedTime(file));
    } catch (IOException reportedByReading) {
      return Optional.empty();
    }
  }
}
