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
import java.util.OptionalInt;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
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
    return read(packed(in));
  }

  /** Reads an archive's bytes, and unpacks nothing. */
  static byte[] packed(InputStream in) throws IOException {
    return limited(in, MOST_BYTES);
  }

  /** A zip stream takes a cut between two entries for the end, so look for the real one. */
  static boolean hasEndRecord(byte[] packed) {
    return packed.length >= END_RECORD_BYTES
        && ByteBuffer.wrap(packed)
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt(packed.length - END_RECORD_BYTES)
            == END_RECORD;
  }

  static Map<String, byte[]> read(byte[] packed) throws IOException {
    if (!hasEndRecord(packed)) {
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
    ByteBuffer end = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    if (entries.size() < Short.toUnsignedInt(end.getShort(packed.length - 12))) {
      throw new IOException("an entry is damaged");
    }
    entries.remove(ChecksumEntry.ENTRY);
    return entries;
  }

  /** Writes an archive for its owner alone. A failure leaves an existing file as it was. */
  public static void write(Map<String, byte[]> entries, Path file) throws IOException {
    write(entries, OptionalInt.empty(), file);
  }

  /** Writes an archive, which ends with a {@link ChecksumEntry} if a format is given. */
  static void write(Map<String, byte[]> entries, OptionalInt format, Path file) throws IOException {
    CRC32 checksum = new CRC32();
    Path target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
    // A temporary file is made for its owner alone.
    Path draft = Files.createTempFile(target.getParent(), ".plancast", ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE);
          ZipOutputStream zip =
              new ZipOutputStream(
                  new CheckedOutputStream(
                      new BufferedOutputStream(Channels.newOutputStream(channel)), checksum))) {
        for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
          zip.putNextEntry(header(entry.getKey()));
          zip.write(entry.getValue());
        }
        if (format.isPresent()) {
          zip.closeEntry();
          ChecksumEntry.write(
              zip, header(ChecksumEntry.ENTRY), format.getAsInt(), checksum.getValue());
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

  private static ZipEntry header(String name) {
    ZipEntry header = new ZipEntry(name);
    header.setTimeLocal(TIME);
    return header;
  }

  private static byte[] limited(InputStream in, int most) throws IOException {
    byte[] bytes = in.readNBytes(most + 1);
    if (bytes.length > most) {
      throw new IOException("it is larger than " + (MOST_BYTES >> 20) + " MB");
    }
    return bytes;
  }
}
