package dev.plancast.internal.inference;

/** ONNX Runtime's native library won't load on this machine. */
public final class RuntimeUnavailableException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  RuntimeUnavailableException(Throwable cause) {
    super(
        "ONNX Runtime's native library can't be loaded (it needs glibc, and a temporary folder"
            + " that allows programs): "
            + cause,
        cause);
  }
}
