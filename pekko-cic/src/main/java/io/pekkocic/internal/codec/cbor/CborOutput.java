package io.pekkocic.internal.codec.cbor;

import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Writes CBOR (RFC 8949) to an array. Setting up Jackson's generator takes longer than writing a
 * small state does.
 */
public final class CborOutput {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final int NEGATIVE = 0x20;
  private static final int BYTES = 0x40;
  private static final int TEXT = 0x60;
  private static final int ARRAY = 0x80;
  private static final int DECIMAL_FRACTION = 0xc4;
  private static final int LONGEST_HEAD = 9;

  private byte[] buffer = new byte[96];
  private int size;

  /** Returns the bytes of a text that is written often. */
  public static byte[] encoded(String text) {
    CborOutput out = new CborOutput();
    out.text(text);
    return out.toBytes();
  }

  /** Whether UTF-8 can hold {@code text}, which it cannot if a surrogate stands alone. */
  public static boolean isWellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      char unit = text.charAt(i);
      if (Character.isSurrogate(unit)
          && (++i == text.length() || !Character.isSurrogatePair(unit, text.charAt(i)))) {
        return false;
      }
    }
    return true;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer, size);
  }

  public void startObject() {
    put(0xbf);
  }

  public void startArray() {
    put(0x9f);
  }

  /** Ends an object, or an array that was started with no length. */
  public void end() {
    put(0xff);
  }

  public void startArray(int length) {
    head(ARRAY, length);
  }

  public void nothing() {
    put(0xf6);
  }

  public void bool(boolean value) {
    put(value ? 0xf5 : 0xf4);
  }

  public void integer(long value) {
    long sign = value >> 63;
    head((int) sign & NEGATIVE, value ^ sign);
  }

  public void integers(long[] values) {
    reserve(LONGEST_HEAD * (values.length + 1L));
    startArray(values.length);
    for (long value : values) {
      integer(value);
    }
  }

  public void float32(float value) {
    put(0xfa);
    INT.set(buffer, size, Float.floatToRawIntBits(value));
    size += Integer.BYTES;
  }

  public void float64(double value) {
    put(0xfb);
    LONG.set(buffer, size, Double.doubleToRawLongBits(value));
    size += Long.BYTES;
  }

  public void decimal(long unscaled, int scale) {
    put(DECIMAL_FRACTION);
    startArray(2);
    integer(-scale);
    integer(unscaled);
  }

  /** Writes a text that {@link #isWellFormed}. */
  public void text(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    head(TEXT, utf8.length);
    raw(utf8);
  }

  public void bytes(byte[] bytes) {
    head(BYTES, bytes.length);
    raw(bytes);
  }

  /** Appends bytes that are CBOR already. */
  public void raw(byte[] cbor) {
    reserve(cbor.length);
    System.arraycopy(cbor, 0, buffer, size, cbor.length);
    size += cbor.length;
  }

  private void head(int major, long argument) {
    if (argument < 24) {
      put(major | (int) argument);
    } else if (argument <= 0xff) {
      put(major | 24);
      buffer[size++] = (byte) argument;
    } else if (argument <= 0xffff) {
      put(major | 25);
      buffer[size++] = (byte) (argument >> 8);
      buffer[size++] = (byte) argument;
    } else if (argument <= Integer.MAX_VALUE) {
      put(major | 26);
      INT.set(buffer, size, (int) argument);
      size += Integer.BYTES;
    } else {
      put(major | 27);
      LONG.set(buffer, size, argument);
      size += Long.BYTES;
    }
  }

  /** Writes the first byte of an item, and leaves room for a number behind it. */
  private void put(int first) {
    reserve(LONGEST_HEAD);
    buffer[size++] = (byte) first;
  }

  private void reserve(long more) {
    if (more > buffer.length - size) {
      grow(size + more);
    }
  }

  private void grow(long needed) {
    int largest = Integer.MAX_VALUE - 16;
    if (needed > largest) {
      throw new UnstorableValue("", "it takes more than 2 GiB", "Split it among members.");
    }
    buffer =
        Arrays.copyOf(buffer, (int) Math.min(largest, Math.max(needed + 64, 2L * buffer.length)));
  }
}
