package dev.plancast.internal.option;

import dev.plancast.internal.jvm.FileWatch;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/** {@code plancast.optionsFile}. A JVM has one for each path, which threads share. */
public final class OptionsFile {

  /** An editor empties a file before it writes, and an empty file would lift the kill switch. */
  private static final Duration SETTLE = Duration.ofMillis(250);

  private static final int MOST_BYTES = 1 << 20;
  private static final Map<Path, OptionsFile> OPEN = new ConcurrentHashMap<>();

  private final Path file;
  private final FileWatch watch;
  private final Runnable reload = this::reload;
  private volatile FileOptions current;
  private volatile String failure = "";

  private OptionsFile(Path file) throws SQLException {
    this.file = file;
    this.watch = new FileWatch(file, SETTLE);
    this.current = read(file);
  }

  /** Returns the file that the options name. One that has never been good fails the connect. */
  public static Optional<OptionsFile> of(Options options) throws SQLException {
    String name = options.get(Option.OPTIONS_FILE);
    if (name.isEmpty() || name.equalsIgnoreCase("off")) {
      return Optional.empty();
    }
    try {
      Path path = Path.of(name).toAbsolutePath();
      OptionsFile known = OPEN.get(path);
      if (known == null) {
        OptionsFile opened = new OptionsFile(path);
        known = OPEN.putIfAbsent(path, opened);
        if (known == null) {
          opened.logChanges(FileOptions.NONE);
          known = opened;
        }
      }
      return Optional.of(known);
    } catch (SQLException | InvalidPathException e) {
      throw Options.invalid(
          Option.OPTIONS_FILE.key() + "=" + name + " can't be used: " + e.getMessage());
    }
  }

  /** Returns the last good content. Asking keeps the file watched. */
  public FileOptions current() {
    watch.keepWatching(reload);
    return current;
  }

  /** Returns why the file as it is now isn't the one in force. */
  public Optional<String> failure() {
    return Optional.of(failure).filter(text -> !text.isEmpty());
  }

  private void reload() {
    FileOptions earlier = current;
    try {
      current = read(file);
    } catch (SQLException e) {
      failure =
          MessageText.oneLine(
              "Keeping the last good options, because "
                  + file
                  + " can't be used: "
                  + e.getMessage());
      Log.DRIVER.log(Level.WARNING, failure);
      return;
    }
    if (!failure.isEmpty()) {
      failure = "";
      Log.DRIVER.log(Level.INFO, file + " is good again");
    }
    logChanges(earlier);
  }

  private void logChanges(FileOptions earlier) {
    for (String change : current.changesSince(earlier)) {
      Log.DRIVER.log(Level.INFO, MessageText.oneLine("From " + file + ": " + change));
    }
  }

  private static FileOptions read(Path file) throws SQLException {
    if (!Files.isRegularFile(file)) {
      throw Options.invalid("there is no such file");
    }
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw Options.invalid("it is larger than a megabyte");
      }
      properties.load(new StringReader(decode(bytes)));
    } catch (AccessDeniedException e) {
      throw Options.invalid("this user may not read it");
    } catch (IOException | IllegalArgumentException e) {
      throw Options.invalid(String.valueOf(e.getMessage()));
    }
    return FileOptions.of(properties);
  }

  /** Windows' editors and shells write a byte-order mark, and some of them UTF-16. */
  private static String decode(byte[] bytes) {
    boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
