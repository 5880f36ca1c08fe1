package dev.plancast.internal.model;

import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.jvm.FileWatch;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.storage.ModelException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Loads each model once, however many connections name it. Threads may share one. */
public final class Models {

  private static final String CLASSPATH = "classpath:";

  /**
   * An application without a pool would otherwise load its model anew, and lose what it learned.
   */
  public static final Models SHARED = new Models(Duration.ofMinutes(15));

  private final Duration grace;
  private final Map<Key, Model> loaded = new ConcurrentHashMap<>();
  private final ReentrantLock loading = new ReentrantLock();

  /** Takes the time for which a model stays loaded while nobody holds it. */
  Models(Duration grace) {
    this.grace = grace;
  }

  /** Holds the model that the options name, or throws the error that fails the connect. */
  public Model hold(Options options) throws SQLException {
    String name = options.get(Option.MODEL);
    Device device =
        new Device(
            options.get(Option.DEVICE),
            options.get(Option.GPU).intValue(),
            options.get(Option.GPU_MEGABYTES).intValue());
    try {
      if (name.isEmpty()) {
        return once(new Key("", device), () -> builtin(device));
      } else if (name.startsWith(CLASSPATH)) {
        URL resource = find(name);
        return once(
            new Key(resource.toString(), device),
            () -> new Model(first(name, read(name, resource), device), null, grace));
      }
      Path file = Path.of(name).toAbsolutePath().normalize();
      Model model = once(new Key(file, device), () -> watched(file, device));
      model.refresh();
      return model;
    } catch (ModelException | InvalidPathException e) {
      throw Options.invalid(String.valueOf(e.getMessage()));
    }
  }

  private Model once(Key key, Supplier<Model> loader) {
    Model model = loaded.get(key);
    if (model != null && model.hold()) {
      return model;
    }
    // The map's own lock would pin a virtual thread for as long as the load takes.
    loading.lock();
    try {
      model = loaded.get(key);
      if (model == null || !model.hold()) {
        loaded.values().removeIf(Model::isUnloaded);
        model = loader.get();
        loaded.put(key, model);
      }
      return model;
    } finally {
      loading.unlock();
    }
  }

  private Model builtin(Device device) {
    ModelFile.requireBuiltin();
    return new Model(start(true, device, () -> ModelLoader.builtin(device)), null, grace);
  }

  private Model watched(Path file, Device device) {
    Model.ModelSource source =
        new Model.ModelSource(
            file,
            new FileWatch(file, Duration.ZERO),
            () -> Model.Version.of(load(() -> ModelLoader.open(file, device))));
    return new Model(first(file.toString(), ModelFile.bytes(file), device), source, grace);
  }

  private static Model.Version first(String name, byte[] model, Device device) {
    return start(ModelFile.isAsWritten(model), device, () -> ModelLoader.open(name, model, device));
  }

  /**
   * A bad model or a missing GPU must fail the connect, so only the rest loads in the background.
   */
  private static Model.Version start(boolean knownGood, Device device, Supplier<Scorer> loader) {
    if (!knownGood || device.kind() == Device.Kind.CUDA) {
      return Model.Version.of(load(loader));
    }
    return Model.Version.inBackground(
        () -> {
          try {
            return load(loader);
          } catch (RuntimeException | OutOfMemoryError e) {
            Log.fault("The model can't be loaded, so no statement will be estimated", e);
            return new Model.Loaded(null, "its model couldn't be loaded", e);
          }
        });
  }

  private static Model.Loaded load(Supplier<Scorer> loader) {
    return Model.Loaded.of(loader.get());
  }

  private static URL find(String name) {
    String path = name.substring(CLASSPATH.length()).replaceFirst("^/", "");
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    URL resource = context == null ? null : context.getResource(path);
    resource = resource != null ? resource : Models.class.getResource("/" + path);
    if (resource == null) {
      throw new ModelException(name + " isn't on the class path: check " + Option.MODEL.key());
    }
    return resource;
  }

  private static byte[] read(String name, URL resource) {
    try {
      URLConnection connection = resource.openConnection();
      connection.setUseCaches(false);
      try (InputStream in = connection.getInputStream()) {
        return ModelFile.bytes(name, in);
      }
    } catch (IOException e) {
      throw new ModelException(name + " can't be read: " + e.getMessage(), e);
    }
  }

  private record Key(Object location, Device device) {}
}
