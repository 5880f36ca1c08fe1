package dev.plancast.training.logfile;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads texts for tests. */
final class Logs {

  private Logs() {}

  static List<String> read(String text) {
    return read(text, notice -> {});
  }

  static List<String> read(String text, Consumer<String> notices) {
    List<String> statements = new ArrayList<>();
    try {
      LogReader.read("app.log", new StringReader(text), statements::add, notices);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return statements;
  }
}
