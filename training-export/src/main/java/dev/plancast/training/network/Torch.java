package dev.plancast.training.network;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import ai.djl.util.Utils;
import dev.plancast.training.UserError;

/** The one way to DJL's PyTorch engine, because it must be set up before it first loads. */
public final class Torch {

  static {
    // Without these, DJL calls the cloud metadata address.
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // More threads would add in varying orders, and don't help with matrices this small.
    System.setProperty("ai.djl.pytorch.num_threads", "1");
    System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
  }

  private Torch() {}

  /** Fails if DJL would use the network. It reads its variable before the property. */
  public static void requireOffline() {
    if (!Utils.isOfflineMode()) {
      throw new UserError(
          "DJL_OFFLINE is set, and not to true, which would let the training library use the network: unset it");
    }
  }

  public static Engine engine() {
    requireOffline();
    return Engine.getEngine("PyTorch");
  }

  /** Returns a manager on the GPU if the engine has one, and otherwise on the CPU. */
  static NDManager newManager() {
    return engine().newBaseManager();
  }
}
