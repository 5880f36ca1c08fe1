package dev.plancast.internal.feature;

import org.jspecify.annotations.Nullable;

/** A 128-bit hash of an encoded sub-plan. Immutable. */
public record Fingerprint(long high, long low) {

  /** Mixes values into two independent lanes. */
  static final class Builder {

    private long high = 0x243F6A8885A308D3L;
    private long low = 0x13198A2E03707344L;

    Builder add(long value) {
      high = (high ^ value) * 0x9E3779B97F4A7C15L;
      high ^= high >>> 32;
      low = (low + value) * 0xD6E8FEB86659FD93L;
      low ^= low >>> 29;
      return this;
    }

    Builder add(float[] values) {
      for (int i = 0; i < values.length; i++) {
        if (values[i] != 0) {
          add((long) i << 32 | Integer.toUnsignedLong(Float.floatToRawIntBits(values[i])));
        }
      }
      return add(-1);
    }

    Builder add(long[] values) {
      for (long value : values) {
        add(value);
      }
      return this;
    }

    Builder add(@Nullable EncodedPredicate predicate) {
      if (predicate instanceof EncodedPredicate.Junction junction) {
        return add(junction.and() ? -2 : -3).add(junction.left()).add(junction.right());
      }
      return predicate instanceof EncodedPredicate.Atom atom
          ? add(-4).add(atom.values()).add(atom.columns())
          : add(-5);
    }

    Builder add(@Nullable Fingerprint other) {
      return other == null ? add(-6) : add(other.high).add(other.low);
    }

    Fingerprint build() {
      return new Fingerprint(high, low);
    }
  }
}
