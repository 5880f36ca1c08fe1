package dev.plancast.internal.observe.record;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A header and then a {@link RecordLine} for each statement. It is only ever added to or replaced
 * whole, under a lock that other processes honour, so a crash costs at most the line being written.
 * For one thread.
 */
final class RecordFile {

  static final String HEADER = "{\"plancastRecord\":2}\n";

  /** Its lines lack callers and loops, and are otherwise the same. */
  private static final String FIRST_HEADER = "{\"plancastRecord\":1}\n";

  private static final Set<PosixFilePermission> OWNER =
      PosixFilePermissions.fromString("rw-------");

  /** A longer line than this share of the file might not fit even after compaction. */
  private static final int LONGEST_LINE_DIVISOR = 4;

  private final Path path;
  private final long cap;

  private RecordFile(Path path, long cap) {
    this.path = path;
    this.cap = cap;
  }

  /** Returns the one path that all names of the file lead to, whether or not it exists yet. */
  static Path locate(Path name) throws IOException {
    Path absolute = name.toAbsolutePath();
    Path folder = absolute.getParent();
    return Files.exists(absolute) || folder == null
        ? absolute.toRealPath()
        : folder.toRealPath().resolve(absolute.getFileName());
  }

  /** Makes the file, or checks that it is a record and removes a half-written last line. */
  static RecordFile open(Path path, long cap) throws IOException {
    RecordFile file = new RecordFile(path, cap);
    file.append(List.of());
    return file;
  }

  /** Adds the lines, at the expense of older ones if the file is full. */
  void append(List<RecordLine> lines) throws IOException {
    for (int next = 0; ; ) {
      try (FileChannel channel = lock()) {
        for (; next < lines.size(); next++) {
          byte[] line = lines.get(next).toBytes();
          if (line.length <= cap / LONGEST_LINE_DIVISOR && !write(channel, line)) {
            break;
          }
        }
        if (next == lines.size() && channel.size() <= cap) {
          channel.force(false);
          return;
        }
        RecordCompaction.replace(channel, path, cap / 2);
      }
    }
  }

  private boolean write(FileChannel channel, byte[] bytes) throws IOException {
    if (channel.position() + bytes.length > cap) {
      return false;
    }
    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
      channel.write(rest);
    }
    return true;
  }

  /** Opens the file anew each time, since a person or another process may have replaced it. */
  private FileChannel lock() throws IOException {
    while (true) {
      Object before = identity();
      FileChannel channel = create();
      try {
        channel.lock();
        if (Objects.equals(before, identity())) {
          prepare(channel);
          return channel;
        }
        channel.close();
      } catch (IOException | OverlappingFileLockException e) {
        channel.close();
        throw e instanceof IOException own ? own : new IOException("this JVM has it locked", e);
      }
    }
  }

  private Object identity() throws IOException {
    if (!Files.exists(path)) {
      return "absent";
    }
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new IOException("it isn't a plain file");
    }
    return Objects.requireNonNullElse(attributes.fileKey(), "present");
  }

  private FileChannel create() throws IOException {
    return isPosix()
        ? FileChannel.open(
            path, Set.of(CREATE, READ, WRITE), PosixFilePermissions.asFileAttribute(OWNER))
        : FileChannel.open(path, CREATE, READ, WRITE);
  }

  /** Leaves the channel after the last whole line. */
  private void prepare(FileChannel channel) throws IOException {
    ByteBuffer start = ByteBuffer.allocate(HEADER.length());
    channel.read(start, 0);
    String header = new String(start.array(), 0, start.position(), US_ASCII);
    if (header.equals(FIRST_HEADER)) {
      channel.write(ByteBuffer.wrap(HEADER.getBytes(US_ASCII)), 0);
    } else if (!HEADER.startsWith(header)) {
      throw new IOException(
          "it isn't a record that this release of plancast wrote, so name another file");
    }
    if (isPosix() && !Files.getPosixFilePermissions(path).equals(OWNER)) {
      Files.setPosixFilePermissions(path, OWNER);
    }
    long end = endOfLastLine(channel);
    channel.truncate(end).position(end);
    if (end == 0) {
      write(channel, HEADER.getBytes(US_ASCII));
    }
  }

  private static long endOfLastLine(FileChannel channel) throws IOException {
    ByteBuffer block = ByteBuffer.allocate(1024);
    for (long end = channel.size(); end > 0; end -= block.capacity()) {
      long from = Math.max(0, end - block.capacity());
      channel.read(block.clear().limit((int) (end - from)), from);
      for (int i = block.position() - 1; i >= 0; i--) {
        if (block.get(i) == '\n') {
          return from + i + 1;
        }
      }
    }
    return 0;
  }

  private boolean isPosix() {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
