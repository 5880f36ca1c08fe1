package dev.plancast.internal.inference;

/** ONNX Runtime can't run in this JVM, whatever the model. */
public final class RuntimeUnavailableException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  RuntimeUnavailableException(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }
}
