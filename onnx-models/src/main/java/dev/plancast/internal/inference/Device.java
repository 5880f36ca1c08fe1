package dev.plancast.internal.inference;

/** Where a model's graph runs. */
public enum Device {
  /** CUDA where it works, and otherwise the CPU. */
  AUTO,
  CPU,
  CUDA
}
