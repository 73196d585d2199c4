package io.pekkocic.internal.store.format;

import io.pekkocic.CheckpointException;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;

/** Writes the primitives of the stored format. {@link Decoder} reads them. */
public final class Encoder {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 16;

  private byte[] buffer;
  private int size;

  public Encoder() {
    this(64);
  }

  public Encoder(int expectedSize) {
    buffer = new byte[expectedSize];
  }

  /** Writes seven bits a byte, lowest first, with the top bit set on all bytes but the last. */
  public Encoder number(long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    put((byte) rest);
    return this;
  }

  /** Writes any long, in few bytes if it is near zero. */
  public Encoder signed(long value) {
    return number((value << 1) ^ (value >> 63));
  }

  public Encoder int32(int value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
      put((byte) (value >>> shift));
    }
    return this;
  }

  public Encoder flag(boolean value) {
    return number(value ? 1 : 0);
  }

  /** Writes UTF-16 code units, because UTF-8 would make all unpaired surrogates equal. */
  public Encoder text(String value) {
    number(value.length());
    reserve(value.length());
    int ascii = 0;
    while (ascii < value.length() && value.charAt(ascii) < 0x80) {
      buffer[size + ascii] = (byte) value.charAt(ascii);
      ascii++;
    }
    size += ascii;
    for (int i = ascii; i < value.length(); i++) {
      number(value.charAt(i));
    }
    return this;
  }

  public Encoder bytes(byte[] value) {
    return number(value.length).raw(value);
  }

  public Encoder raw(byte[] value) {
    reserve(value.length);
    System.arraycopy(value, 0, buffer, size, value.length);
    size += value.length;
    return this;
  }

  public <T> Encoder list(Collection<T> items, BiConsumer<T, Encoder> format) {
    number(items.size());
    for (T item : items) {
      format.accept(item, this);
    }
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer, size);
  }

  private void put(byte value) {
    reserve(1);
    buffer[size++] = value;
  }

  private void reserve(int more) {
    long needed = (long) size + more;
    if (needed <= buffer.length) {
      return;
    }
    if (needed > MAX_SIZE) {
      throw new CheckpointException(
          "One member's checkpoint and messages in transit exceed 2 GiB, which cannot be stored."
              + " Make its state smaller or its backlog shorter.");
    }
    buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_SIZE, Math.max(needed + 32, 2L * size)));
  }
}
