package dev.plancast.training.logfile;

import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.function.Consumer;

/** One way in which statements are written down. */
interface Format {

  /** Reads to the end. A text that it hands over may hold several statements, or none. */
  void read(Lines lines, Consumer<String> texts) throws IOException;

  /** Says what to do about a file that turned out to hold no statement. */
  String advice();
}
