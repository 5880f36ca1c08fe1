package dev.plancast.internal.file;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * A zip's last entry, which holds a format's version and the CRC-32 of all the bytes before it. It
 * shows that a large file is as it was written, in far less time than unpacking takes.
 */
final class ChecksumEntry {
  static final String ENTRY = "checksum";

  private static final int BYTES = 2 * Integer.BYTES;
  private static final int LOCAL_HEADER_BYTES = 30;

  /** Where the zip's end record, counted from the end, says that its directory starts. */
  private static final int DIRECTORY_OFFSET = 6;

  private ChecksumEntry() {}

  /** Ends a zip whose earlier bytes had this checksum. */
  static void write(ZipOutputStream zip, ZipEntry entry, int format, long checksum)
      throws IOException {
    byte[] stored = ByteBuffer.allocate(BYTES).putInt(format).putInt((int) checksum).array();
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(BYTES);
    entry.setCrc(crc(stored, BYTES));
    zip.putNextEntry(entry);
    zip.write(stored);
  }

  /** Tells whether a zip was written with this format, and is unchanged since. */
  static boolean isIntact(byte[] zip, int format) {
    if (!Archive.hasEndRecord(zip)) {
      return false;
    }
    int directory = ByteBuffer.wrap(zip).order(LITTLE_ENDIAN).getInt(zip.length - DIRECTORY_OFFSET);
    int covered = directory - BYTES - ENTRY.length() - LOCAL_HEADER_BYTES;
    if (directory < 0 || covered < 0 || directory > zip.length) {
      return false;
    }
    ByteBuffer stored = ByteBuffer.wrap(zip, directory - BYTES, BYTES);
    return stored.getInt() == format && stored.getInt() == (int) crc(zip, covered);
  }

  private static long crc(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }
}
