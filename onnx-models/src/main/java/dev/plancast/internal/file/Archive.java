package dev.plancast.internal.file;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A zip of named entries, read whole and within a limit, and replaced in one step. */
public final class Archive {

  /** The most that an archive may take, packed or unpacked. */
  private static final int MOST_BYTES = 256 << 20;

  private static final int END_RECORD = 0x06054b50;
  private static final int END_RECORD_BYTES = 22;

  /** One time for every entry, so that equal contents make equal files. */
  private static final LocalDateTime TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private Archive() {}

  public static Map<String, byte[]> read(InputStream in) throws IOException {
    byte[] packed = limited(in, MOST_BYTES);
    // A zip stream takes a cut between two entries for the end, so look for the real one.
    ByteBuffer end = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    if (packed.length < END_RECORD_BYTES
        || end.getInt(packed.length - END_RECORD_BYTES) != END_RECORD) {
      throw new IOException(
          packed.length > 1 && packed[0] == 'P' && packed[1] == 'K'
              ? "it is cut short"
              : "it isn't a zip");
    }
    Map<String, byte[]> entries = new HashMap<>();
    int left = MOST_BYTES;
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(packed))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        byte[] bytes = limited(zip, left);
        left -= bytes.length;
        entries.put(entry.getName(), bytes);
      }
    }
    if (entries.size() < Short.toUnsignedInt(end.getShort(packed.length - 12))) {
      throw new IOException("an entry is damaged");
    }
    return entries;
  }

  /** Writes an archive for its owner alone. A failure leaves an existing file as it was. */
  public static void write(Map<String, byte[]> entries, Path file) throws IOException {
    Path target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
    // A temporary file is made for its owner alone.
    Path draft = Files.createTempFile(target.getParent(), ".plancast", ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE);
          ZipOutputStream zip =
              new ZipOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)))) {
        for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
          ZipEntry header = new ZipEntry(entry.getKey());
          header.setTimeLocal(TIME);
          zip.putNextEntry(header);
          zip.write(entry.getValue());
        }
        zip.finish();
        zip.flush();
        channel.force(true);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static byte[] limited(InputStream in, int most) throws IOException {
    byte[] bytes = in.readNBytes(most + 1);
    if (bytes.length > most) {
      throw new IOException("it is larger than " + (MOST_BYTES >> 20) + " MB");
    }
    return bytes;
  }
}
