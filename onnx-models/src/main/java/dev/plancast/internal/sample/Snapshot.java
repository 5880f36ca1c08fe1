package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a model knows of a database: its tables and some of their rows. Safe to share. */
public final class Snapshot {

  public static final Snapshot EMPTY = new Snapshot(Catalog.EMPTY, List.of());

  private final Catalog catalog;
  private final Map<TableName, TableSample> samples = new LinkedHashMap<>();

  private final Usage usage;
  private final List<FollowedKey> followedKeys;
  private final byte[] plannerStatistics;
  private final Map<TableName, JoinEdge> parentKeys = new HashMap<>();

  /** Makes a snapshot of tables that were each sampled alone. */
  public Snapshot(Catalog catalog, List<TableSample> samples) {
    this(catalog, samples, Usage.NONE, List.of(), new byte[0]);
  }

  private Snapshot(
      Catalog catalog,
      List<TableSample> samples,
      Usage usage,
      List<FollowedKey> followedKeys,
      byte[] plannerStatistics) {
    this.plannerStatistics = plannerStatistics;
    this.catalog = catalog;
    this.usage = usage;
    this.followedKeys = List.copyOf(followedKeys);
    samples.forEach(sample -> this.samples.put(sample.table().name(), sample));
    followedKeys.stream()
        .filter(FollowedKey::withChildren)
        .forEach(key -> parentKeys.put(key.join().left(), key.join()));
  }

  /** Returns the snapshot with other samples, which hold the same rows. */
  public Snapshot with(List<TableSample> changed) {
    return new Snapshot(catalog, changed, usage, followedKeys, plannerStatistics);
  }

  /** Returns the snapshot with what its sampling was for, and the keys that it followed. */
  public Snapshot sampledBy(Usage purpose, List<FollowedKey> keys) {
    return new Snapshot(catalog, samples(), purpose, keys, plannerStatistics);
  }

  public Snapshot withPlannerStatistics(byte[] json) {
    return new Snapshot(catalog, samples(), usage, followedKeys, json);
  }

  /** Returns what a planning copy is made from, or no bytes. No estimate reads it. */
  public byte[] plannerStatistics() {
    return plannerStatistics;
  }

  public Usage usage() {
    return usage;
  }

  public List<FollowedKey> followedKeys() {
    return followedKeys;
  }

  /** Returns the join by which a table's rows were sampled as children, if they were. */
  public Optional<JoinEdge> parentKey(TableName table) {
    return Optional.ofNullable(parentKeys.get(table));
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Returns when the oldest sample was read, which a model of format 1 doesn't say. */
  public Optional<Instant> sampledAt() {
    return samples.values().stream()
        .flatMap(sample -> sample.columns().stream())
        .flatMap(column -> Stream.ofNullable(column.sampledAt))
        .map(Clock::instant)
        .min(Comparator.naturalOrder());
  }

  public List<TableSample> samples() {
    return List.copyOf(samples.values());
  }

  public Optional<TableSample> sample(TableName table) {
    return Optional.ofNullable(samples.get(table));
  }
}
