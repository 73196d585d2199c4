package io.pekkocic.internal.store.format;

import io.pekkocic.CheckpointException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;

/** Writes the primitives of the stored format. {@link Decoder} reads them. */
public final class Encoder {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 16;
  private static final int LONGEST_NUMBER = 10;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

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
    reserve(LONGEST_NUMBER);
    byte[] into = buffer;
    int at = size;
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      into[at++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    into[at] = (byte) rest;
    size = at + 1;
    return this;
  }

  /** Writes any long, in few bytes if it is near zero. */
  public Encoder signed(long value) {
    return number((value << 1) ^ (value >> 63));
  }

  public Encoder int32(int value) {
    reserve(Integer.BYTES);
    INT.set(buffer, size, value);
    size += Integer.BYTES;
    return this;
  }

  public Encoder flag(boolean value) {
    return number(value ? 1 : 0);
  }

  /** Writes UTF-16 code units, because UTF-8 would make all unpaired surrogates equal. */
  public Encoder text(String value) {
    int length = value.length();
    number(length).reserve(length);
    byte[] into = buffer;
    int at = size;
    int ascii = 0;
    while (ascii < length && value.charAt(ascii) < 0x80) {
      into[at + ascii] = (byte) value.charAt(ascii);
      ascii++;
    }
    size = at + ascii;
    for (int i = ascii; i < length; i++) {
      number(value.charAt(i));
    }
    return this;
  }

  public Encoder bytes(byte[] value) {
    return number(value.length).raw(value);
  }

  public Encoder raw(byte[] value) {
    return raw(value, 0, value.length);
  }

  public Encoder raw(byte[] value, int from, int length) {
    reserve(length);
    System.arraycopy(value, from, buffer, size, length);
    size += length;
    return this;
  }

  public <T> Encoder list(Collection<T> items, BiConsumer<T, Encoder> format) {
    number(items.size());
    if (!items.isEmpty()) { // Most are, and an iterator would be all that they cost.
      for (T item : items) {
        format.accept(item, this);
      }
    }
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer, size);
  }

  /** The array whose first {@link #size} bytes have been written, until the next write. */
  public byte[] buffer() {
    return buffer;
  }

  /** Starts again in the same buffer. */
  public Encoder clear() {
    size = 0;
    return this;
  }

  /** Makes room for so many more bytes in one step. */
  public void reserve(long more) {
    if (more > buffer.length - size) {
      grow(size + more);
    }
  }

  private void grow(long needed) {
    if (needed > MAX_SIZE) {
      throw new CheckpointException(
          "One member's checkpoint and messages in transit exceed 2 GiB, which cannot be stored."
              + " Make its state smaller or its backlog shorter.");
    }
    buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_SIZE, Math.max(needed + 256, 2L * size)));
  }
}
