package dev.plancast.internal.inference;

/**
 * Where a model's graph runs. Immutable.
 *
 * @param gpu CUDA's number for the device to use
 * @param gpuMegabytes the most of that device's memory that one model's tensors may take
 */
public record Device(Kind kind, int gpu, int gpuMegabytes) {

  public static final int DEFAULT_MEGABYTES = 512;

  public static final Device AUTO = new Device(Kind.AUTO, 0, DEFAULT_MEGABYTES);
  public static final Device CPU = new Device(Kind.CPU, 0, DEFAULT_MEGABYTES);
  public static final Device CUDA = new Device(Kind.CUDA, 0, DEFAULT_MEGABYTES);

  /** The choice of processor. */
  public enum Kind {
    /** Whichever is faster for a batch's size, where CUDA works, and otherwise the CPU. */
    AUTO,
    CPU,
    CUDA
  }
}
