package dev.plancast.training.input;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * The files that a command reads, of which a bad one doesn't stop the others.
 *
 * @param failures hears of each file that was given up
 */
public record InputFiles(List<Path> paths, Consumer<BadFileError> failures) {
  /**
   * Reads each file in turn. What a bad one gave before its fault still counts.
   *
   * @throws BadFileError the last file's, if every file was bad
   */
  public void forEach(Consumer<Path> reader) {
    int bad = 0;
    for (Path path : paths) {
      try {
        reader.accept(path);
      } catch (BadFileError e) {
        if (++bad == paths.size()) {
          throw e;
        }
        failures.accept(e);
      }
    }
  }
}
