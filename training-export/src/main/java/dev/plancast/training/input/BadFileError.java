package dev.plancast.training.input;

import dev.plancast.training.UserError;

/** An input file that can't be read, or not to its end. The message starts with its name. */
public final class BadFileError extends UserError {
  private static final long serialVersionUID = 1L;

  public BadFileError(String message) {
    super(message);
  }

  public BadFileError(String message, Throwable cause) {
    super(message, cause);
  }
}
