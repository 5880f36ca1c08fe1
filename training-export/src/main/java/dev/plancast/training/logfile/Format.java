package dev.plancast.training.logfile;

import dev.plancast.training.input.Lines;
import java.io.IOException;

/** One way in which statements are written down. */
interface Format {

  /** Reads to the end. */
  void read(Lines lines, StatementSink sink) throws IOException;

  /** Says what to do about a file that turned out to hold no statement. */
  String advice();
}
