package dev.plancast.internal.sample;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** Writes a table's sample in a layout that deflates well. {@link SampleReader} mirrors it. */
final class SampleWriter {

  static final int VERSION = 1;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private SampleWriter() {}

  static byte[] write(TableSample sample) {
    SampleWriter writer = new SampleWriter();
    writer.number(VERSION);
    writer.number(sample.size());
    writer.flag(sample.complete());
    writer.number(sample.columns().size());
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
    text(column.name());
    flag(column.collation.byteOrder());
    text(column.collation.casing().name());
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
    number(dictionary.size());
    long previous = 0;
    for (int code = 1; code <= dictionary.size(); code++) {
      if (dictionary.type().heldAsLong()) {
        long value = (Long) dictionary.value(code);
        number(value - previous);
        previous = value;
      } else {
        text(dictionary.text(code));
      }
    }
  }

  private void text(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    number(bytes.length);
    out.writeBytes(bytes);
  }

  /** A small whole number's float ends in zero bits, so reversed it is short. */
  private void real(float value) {
    number(Integer.toUnsignedLong(Integer.reverse(Float.floatToIntBits(value))));
  }

  private void flag(boolean value) {
    number(value ? 1 : 0);
  }

  private void number(long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      out.write((int) (rest | 0x80));
      rest >>>= 7;
    }
    out.write((int) rest);
  }
}
