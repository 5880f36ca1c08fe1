package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.CatalogJson;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.storage.ModelException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns a snapshot into the entries of a zip file and back. */
public final class SnapshotCodec {

  private static final String CATALOG = "catalog.json";

  /** Format 1 lacks this entry, since all rows of a table had one weight. */
  private static final String DESIGN = "samples/design.bin";

  private static final String PLANNER = "planner.json";

  private SnapshotCodec() {}

  /** Returns the catalog's entry, and one for each table that is empty if it has no sample. */
  public static Map<String, byte[]> encode(Snapshot snapshot) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(CATALOG, CatalogJson.write(snapshot.catalog()));
    List<Table> tables = snapshot.catalog().tables();
    for (int i = 0; i < tables.size(); i++) {
      Optional<TableSample> sample = snapshot.sample(tables.get(i).name());
      entries.put(entryName(i), sample.map(SampleWriter::write).orElseGet(() -> new byte[0]));
    }
    entries.put(DESIGN, DesignCodec.write(snapshot));
    if (snapshot.plannerStatistics().length > 0) {
      entries.put(PLANNER, snapshot.plannerStatistics());
    }
    return entries;
  }

  /**
   * Reads a snapshot and ignores other entries. What it allocates is in proportion to its input.
   *
   * @throws ModelException if an entry is missing or damaged
   */
  public static Snapshot decode(Map<String, byte[]> entries) {
    String name = CATALOG;
    try {
      Catalog catalog = CatalogJson.read(entry(entries, name));
      List<TableSample> samples = new ArrayList<>();
      for (int i = 0; i < catalog.tables().size(); i++) {
        name = entryName(i);
        byte[] bytes = entry(entries, name);
        if (bytes.length > 0) {
          samples.add(SampleReader.read(bytes, catalog.tables().get(i)));
        }
      }
      Snapshot snapshot =
          new Snapshot(catalog, samples)
              .withPlannerStatistics(entries.getOrDefault(PLANNER, new byte[0]));
      name = DESIGN;
      return entries.containsKey(name)
          ? DesignCodec.read(entry(entries, name), snapshot)
          : snapshot;
    } catch (IOException e) {
      throw new ModelException(
          name + " can't be read (" + e.getMessage() + "): run plancast train again", e);
    }
  }

  private static byte[] entry(Map<String, byte[]> entries, String name) throws IOException {
    byte[] bytes = entries.get(name);
    if (bytes == null) {
      throw new IOException("it is missing");
    }
    return bytes;
  }

  // A table's own name could hold anything, slashes included.
  private static String entryName(int table) {
    return "samples/" + table + ".bin";
  }
}
