package io.pekkocic.internal.codec.cbor;

import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  private static final int LARGEST = Integer.MAX_VALUE - 16;

  /** A longer byte string goes straight to the result. */
  private static final int LONGEST_BUFFERED = 1024;

  private byte[] buffer;
  private int size;
  private @Nullable List<Insert> inserts;

  /** A large array, which is copied only once: into the result, at this place of the buffer. */
  private record Insert(int at, Object array) {}

  /** Starts in {@code buffer}, whatever that holds. */
  public CborOutput(byte[] buffer) {
    this.buffer = buffer;
  }

  /** The buffer, which may have been replaced by a larger one, for use by the next output. */
  public byte[] buffer() {
    return buffer;
  }

  /** Returns the bytes of a text that is written often. */
  public static byte[] encoded(String text) {
    CborOutput out = new CborOutput(new byte[32]);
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
    return inserts == null ? Arrays.copyOf(buffer, size) : joined(inserts);
  }

  private byte[] joined(List<Insert> arrays) {
    TypedArrays.Element[] elements = new TypedArrays.Element[arrays.size()];
    long total = size;
    long expanded = size;
    for (int i = 0; i < elements.length; i++) {
      Object array = arrays.get(i).array();
      if (array instanceof byte[] bytes) {
        total += bytes.length;
        expanded += bytes.length;
      } else {
        elements[i] = TypedArrays.narrowest(array);
        total += elements[i].sizeOf(array);
        expanded += elements[i].sizeOf(array) + Array.getLength(array);
      }
    }
    requireRoomFor(expanded); // Or it could not be read.
    ByteBuffer result = ByteBuffer.allocate((int) total);
    int copied = 0;
    for (int i = 0; i < elements.length; i++) {
      Insert insert = arrays.get(i);
      result.put(buffer, copied, insert.at() - copied);
      copied = insert.at();
      if (insert.array() instanceof byte[] bytes) {
        result.put(bytes);
      } else {
        TypedArrays.write(insert.array(), elements[i], result);
      }
    }
    return result.put(buffer, copied, size - copied).array();
  }

  private void insert(Object array) {
    if (inserts == null) {
      inserts = new ArrayList<>();
    }
    inserts.add(new Insert(size, array));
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

  static int sizeOfInteger(long value) {
    long argument = value ^ (value >> 63);
    if (argument <= 0xff) {
      return argument < 24 ? 1 : 2;
    }
    return argument <= 0xffff ? 3 : argument <= Integer.MAX_VALUE ? 5 : LONGEST_HEAD;
  }

  /** Writes an array of shorts, ints, longs, floats or doubles. */
  public void numbers(Object array) {
    int length = Array.getLength(array);
    if (length >= TypedArrays.SHORTEST && !TypedArrays.wouldBloat(array)) {
      insert(array);
      return;
    }
    startArray(length);
    if (array instanceof double[] doubles) {
      for (double each : doubles) {
        float64(each);
      }
    } else if (array instanceof float[] floats) {
      for (float each : floats) {
        float32(each);
      }
    } else {
      for (int i = 0; i < length; i++) {
        integer(TypedArrays.integerAt(array, i));
      }
    }
  }

  public void booleans(boolean[] values) {
    startArray(values.length);
    reserve(values.length);
    for (int i = 0; i < values.length; i++) {
      buffer[size + i] = (byte) (values[i] ? 0xf5 : 0xf4);
    }
    size += values.length;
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
    if (bytes.length > LONGEST_BUFFERED) {
      insert(bytes);
    } else {
      raw(bytes);
    }
  }

  /** Appends bytes that are CBOR already. */
  public void raw(byte[] cbor) {
    raw(cbor, 0, cbor.length);
  }

  void raw(byte[] cbor, int from, int length) {
    reserve(length);
    System.arraycopy(cbor, from, buffer, size, length);
    size += length;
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
    requireRoomFor(needed);
    buffer =
        Arrays.copyOf(buffer, (int) Math.min(LARGEST, Math.max(needed + 64, 2L * buffer.length)));
  }

  private static void requireRoomFor(long bytes) {
    if (bytes > LARGEST) {
      throw new UnstorableValue("", "it takes more than 2 GiB", "Split it among members.");
    }
  }
}
