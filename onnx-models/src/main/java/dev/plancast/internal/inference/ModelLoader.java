package dev.plancast.internal.inference;

import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.storage.ModelException;
import java.io.InputStream;
import java.nio.file.Path;

/** Opens models for scoring. */
public final class ModelLoader {

  private static final Plan TRIAL =
      PlanParser.parse("[{\"Plan\": {\"Node Type\": \"Result\", \"Plan Rows\": 1}}]");

  private ModelLoader() {}

  public static Scorer open(Path file, Device device) {
    return open(file.toString(), ModelFile.bytes(file), device);
  }

  /** Opens a model from a stream, which stays the caller's to close. */
  public static Scorer open(String name, InputStream in, Device device) {
    return open(name, ModelFile.bytes(name, in), device);
  }

  public static Scorer open(String name, byte[] model, Device device) {
    OnnxEnvironment.startLoading();
    return open(name, ModelFile.read(name, model), device);
  }

  /** Returns the scorer for connections that name no model. */
  public static Scorer builtin(Device device) {
    OnnxEnvironment.startLoading();
    return BuiltinScorer.on(device);
  }

  static Scorer open(String name, ModelContents contents, Device device) {
    try {
      return verified(
          new ModelScorer(contents, device, ModelScorer.POOL_SLOTS, () -> builtin(Device.CPU)));
    } catch (RuntimeUnavailableException | LinkageError e) {

      System.getLogger("dev.plancast")
          .log(
              System.Logger.Level.WARNING,
              "plancast estimates with the prices of "
                  + name
                  + " alone, without its network. "
                  + e.getMessage());
      return new PriceScorer(contents);
    } catch (ModelException | IndexOutOfBoundsException e) {
      throw new ModelException(name + " can't be used: " + e.getMessage(), e);
    }
  }

  /** A graph that doesn't fit its manifest fails here, and not on the user's first query. */
  private static Scorer verified(Scorer scorer) {
    try {
      scorer.score(TRIAL);
      return scorer;
    } catch (RuntimeException e) {
      scorer.close();
      throw e;
    }
  }
}
