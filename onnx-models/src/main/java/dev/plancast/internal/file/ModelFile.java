package dev.plancast.internal.file;

import dev.plancast.internal.feature.Features;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.internal.text.HashBitmap;
import dev.plancast.internal.text.StringDictionary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Reads and writes model files. */
public final class ModelFile {

  private static final String MANIFEST = "manifest.json";
  private static final String GRAPH = "model.onnx";
  private static final String VOCABULARY = "vocabulary.json";
  private static final String STRINGS = "strings.bin";

  /** What messages call the model that ships in this jar. */
  public static final String BUILTIN_NAME = "the built-in model";

  private static final String BUILTIN_RESOURCE = "/dev/plancast/builtin.plancast";

  private ModelFile() {}

  /** Reads the model that ships in this jar. */
  public static ModelContents builtin() {
    requireBuiltin();
    try (InputStream in = ModelFile.class.getResourceAsStream(BUILTIN_RESOURCE)) {
      return read(BUILTIN_NAME, in);
    } catch (IOException e) {
      throw new ModelException(BUILTIN_NAME + " can't be read: " + e.getMessage(), e);
    }
  }

  /** Throws if repackaging has dropped the model that ships in this jar. */
  public static void requireBuiltin() {
    if (ModelFile.class.getResource(BUILTIN_RESOURCE) == null) {
      throw new ModelException(
          BUILTIN_NAME + " is missing: keep " + BUILTIN_RESOURCE + " when repackaging");
    }
  }

  public static ModelContents read(Path file) {
    return read(file.toString(), bytes(file));
  }

  /**
   * Tells, without unpacking it, whether a model was written in a format that this release reads
   * and is unchanged since. Any other has to be opened to know whether it is good.
   */
  public static boolean isAsWritten(byte[] model) {
    return IntStream.rangeClosed(1, Manifest.FORMAT)
        .anyMatch(format -> ChecksumEntry.isIntact(model, format));
  }

  /** Reads a model's bytes from a stream, which stays the caller's to close. */
  public static byte[] bytes(String name, InputStream in) {
    try {
      return Archive.packed(in);
    } catch (IOException e) {
      throw new ModelException("the model " + name + " can't be read: " + e.getMessage(), e);
    }
  }

  public static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Archive.packed(in);
    } catch (NoSuchFileException e) {
      throw new ModelException(
          "the model " + file + " doesn't exist: make it with plancast train", e);
    } catch (AccessDeniedException e) {
      throw new ModelException(
          "the model " + file + " can't be read by this user: it is written for its owner alone",
          e);
    } catch (IOException e) {
      throw new ModelException("the model " + file + " can't be read: " + e.getMessage(), e);
    }
  }

  /** Reads a model from a stream, which stays the caller's to close. */
  public static ModelContents read(String name, InputStream in) {
    return read(name, bytes(name, in));
  }

  public static ModelContents read(String name, byte[] model) {
    try {
      Map<String, byte[]> entries = Archive.read(model);
      Manifest manifest = ManifestJson.read(entry(entries, MANIFEST));
      return new ModelContents(
          manifest,
          entry(entries, GRAPH),
          VocabularyJson.read(entry(entries, VOCABULARY)),
          SnapshotCodec.decode(entries),
          manifest.features().strings() == Features.Strings.HASH
              ? new HashBitmap()
              : StringDictionary.fromBytes(entry(entries, STRINGS)));
    } catch (ModelException e) {
      throw new ModelException(name + " can't be used: " + e.getMessage(), e);
    } catch (IOException | IllegalArgumentException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new ModelException(
          name
              + " isn't a whole plancast model ("
              + cause
              + "): copy it again, or run plancast train again",
          e);
    }
  }

  /** Returns the version of the format that a model was written in. */
  public static int format(Path file) {
    try {
      return ManifestJson.format(entry(Archive.read(bytes(file)), MANIFEST));
    } catch (IOException e) {
      throw new ModelException("the model " + file + " can't be read: " + e.getMessage(), e);
    }
  }

  /** Writes a model for its owner alone. A failure leaves an existing file as it was. */
  public static void write(ModelContents model, Path file) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(MANIFEST, ManifestJson.write(model.manifest()));
    entries.put(GRAPH, model.graph());
    entries.put(VOCABULARY, VocabularyJson.write(model.vocabulary()));
    if (model.strings() instanceof StringDictionary dictionary) {
      entries.put(STRINGS, dictionary.toBytes());
    }
    entries.putAll(new TreeMap<>(SnapshotCodec.encode(model.snapshot())));
    Archive.write(entries, OptionalInt.of(Manifest.FORMAT), file);
  }

  private static byte[] entry(Map<String, byte[]> entries, String name) throws IOException {
    byte[] entry = entries.get(name);
    if (entry == null) {
      throw new IOException("it lacks " + name);
    }
    return entry;
  }
}
