package dev.plancast.training.input;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives a file's lines in turn. For one thread. */
interface LineSource {
  /** Returns the next line, or null at the end. */
  @Nullable String next() throws IOException;

  /** Returns where in the file the latest line came from, from 1. */
  long number();
}
