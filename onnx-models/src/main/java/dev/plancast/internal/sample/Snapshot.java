package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a model knows of a database: its tables and some of their rows. Safe to share. */
public final class Snapshot {

  public static final Snapshot EMPTY = new Snapshot(Catalog.EMPTY, List.of());

  private final Catalog catalog;
  private final Map<TableName, TableSample> samples = new LinkedHashMap<>();

  public Snapshot(Catalog catalog, List<TableSample> samples) {
    this.catalog = catalog;
    samples.forEach(sample -> this.samples.put(sample.table().name(), sample));
  }

  public Catalog catalog() {
    return catalog;
  }

  public List<TableSample> samples() {
    return List.copyOf(samples.values());
  }

  public Optional<TableSample> sample(TableName table) {
    return Optional.ofNullable(samples.get(table));
  }
}
