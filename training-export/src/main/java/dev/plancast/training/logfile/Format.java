package dev.plancast.training.logfile;

import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.Optional;

/** One way in which statements are written down. A new one needs a line in {@link Formats}. */
interface Format {

  /** Recognizes a format by a line that only it could have, or by that and the next. */
  interface Detector {
    Optional<Format> detect(String line, String next);
  }

  /** Reads to the end. */
  void read(Lines lines, StatementSink sink) throws IOException;

  /** Says what to do about a file that turned out to hold no statement. */
  String advice();
}
