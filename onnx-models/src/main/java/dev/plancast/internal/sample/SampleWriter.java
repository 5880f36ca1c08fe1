package dev.plancast.internal.sample;

import dev.plancast.internal.storage.Varints;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.zip.CRC32;

/**
 * Writes a table's sample in a layout that deflates well. {@link SampleReader} mirrors it.
 *
 * <p>Numbers are unsigned LEB128, and a text is its length and its UTF-8. Version 1 lacks the
 * fields in brackets.
 *
 * <ul>
 *   <li>Table: version, rows, whether they are all of the table's, the number of columns, the
 *       columns, and a CRC-32 in four bytes.
 *   <li>Column: name, whether it sorts by code point, its rule for case, [an enum's labels, its
 *       form, whether a time follows, the time and zone of sampling], a dictionary, the codes,
 *       whether key counts follow, and the key counts.
 *   <li>Dictionary: size, then the values in order. Integers, booleans, times (in microseconds),
 *       digests and numbers are differences, and the rest are texts.
 *   <li>Codes: 0 for NULL, or a place in the dictionary from 1. The lowest bytes of all rows come
 *       first, then the next, for as many as the dictionary needs.
 *   <li>Key counts: a dictionary, the count for any other value, and one for each of its own, as
 *       32-bit floats with their bits reversed.
 * </ul>
 */
final class SampleWriter {

  static final int VERSION = 2;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private SampleWriter() {}

  static byte[] write(TableSample sample) {
    SampleWriter writer = new SampleWriter();
    Varints.write(writer.out, VERSION);
    Varints.write(writer.out, sample.size());
    writer.flag(sample.complete());
    Varints.write(writer.out, sample.columns().size());
    sample.columns().forEach(writer::column);
    byte[] body = writer.out.toByteArray();
    return ByteBuffer.allocate(body.length + Integer.BYTES)
        .put(body)
        .putInt(checksum(body, body.length))
        .array();
  }

  static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  private void column(ColumnSample column) {
    Varints.writeText(out, column.name());
    flag(column.collation.byteOrder());
    Varints.writeText(out, column.collation.casing().name());
    Varints.write(out, column.collation.labels().size());
    column.collation.labels().forEach(label -> Varints.writeText(out, label));
    Varints.writeText(out, column.form().name());
    Clock sampledAt = column.sampledAt;
    flag(sampledAt != null);
    if (sampledAt != null) {
      Varints.write(out, sampledAt.millis());
      Varints.writeText(out, sampledAt.getZone().getId());
    }
    dictionary(column.dictionary);
    for (int shift = 0; shift == 0 || column.distinct() >> shift > 0; shift += Byte.SIZE) {
      for (int row = 0; row < column.codes.size(); row++) {
        out.write(column.code(row) >> shift);
      }
    }
    flag(column.counts().isPresent());
    column.counts().ifPresent(this::counts);
  }

  private void counts(KeyCounts counts) {
    dictionary(counts.keys);
    real(counts.otherwise);
    for (float rows : counts.rows) {
      real(rows);
    }
  }

  private void dictionary(Dictionary dictionary) {
    Varints.write(out, dictionary.size());
    long previous = 0;
    for (int code = 1; code <= dictionary.size(); code++) {
      if (dictionary.type().heldAsLong()) {
        long value = (Long) dictionary.value(code);
        Varints.write(out, value - previous);
        previous = value;
      } else {
        Varints.writeText(out, dictionary.text(code));
      }
    }
  }

  /** A small whole number's float ends in zero bits, so reversed it is short. */
  private void real(float value) {
    Varints.write(out, Integer.toUnsignedLong(Integer.reverse(Float.floatToIntBits(value))));
  }

  private void flag(boolean value) {
    Varints.write(out, value ? 1 : 0);
  }
}
