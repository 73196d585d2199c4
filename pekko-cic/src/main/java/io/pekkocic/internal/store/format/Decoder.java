package io.pekkocic.internal.store.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what {@link Encoder} wrote. No length is believed beyond the bytes that remain. */
public final class Decoder {
  private final byte[] buffer;
  private final int end;
  private int position;

  /** Reads one value. */
  public interface Format<T> {
    T read(Decoder in) throws DamageException;
  }

  public Decoder(byte[] buffer) {
    this(buffer, buffer.length);
  }

  public Decoder(byte[] buffer, int end) {
    this(buffer, 0, end);
  }

  public Decoder(byte[] buffer, int from, int end) {
    this.buffer = buffer;
    this.position = from;
    this.end = end;
  }

  /** Reads a number that is not negative. */
  public long number() throws DamageException {
    return unsigned(Long.SIZE - 1);
  }

  public long signed() throws DamageException {
    long value = unsigned(Long.SIZE);
    return (value >>> 1) ^ -(value & 1);
  }

  private long unsigned(int bits) throws DamageException {
    long value = 0;
    for (int shift = 0; shift < bits; shift += 7) {
      byte next = next();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new DamageException("a number is too long");
  }

  public int numberUpTo(int max) throws DamageException {
    long value = number();
    if (value > max) {
      throw new DamageException("found " + value + " where at most " + max + " is possible");
    }
    return (int) value;
  }

  public int int32() throws DamageException {
    int value = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      value = (value << 8) | (next() & 0xFF);
    }
    return value;
  }

  public boolean flag() throws DamageException {
    return numberUpTo(1) == 1;
  }

  public String text() throws DamageException {
    char[] units = new char[length()];
    for (int i = 0; i < units.length; i++) {
      units[i] = (char) numberUpTo(Character.MAX_VALUE);
    }
    return new String(units);
  }

  /** Reads a text, and compares it with {@code other} as {@link String#compareTo} would. */
  public int compareText(String other) throws DamageException {
    int length = length();
    int order = 0;
    for (int i = 0; i < length; i++) {
      int unit = numberUpTo(Character.MAX_VALUE);
      if (order == 0 && i < other.length()) {
        order = unit - other.charAt(i);
      }
    }
    return order != 0 ? order : length - other.length();
  }

  /** Reads a number below 128 if it is the one that comes next. */
  public boolean takes(int marker) {
    boolean found = hasMore() && buffer[position] == marker;
    position += found ? 1 : 0;
    return found;
  }

  /** Passes over what {@link #bytes} would return. */
  public void skipBytes() throws DamageException {
    int length = length();
    position += length;
  }

  public byte[] bytes() throws DamageException {
    return take(length());
  }

  public byte[] remainder() {
    return take(end - position);
  }

  public <T> List<T> list(Format<T> format) throws DamageException {
    int count = length();
    if (count == 0) {
      return List.of();
    }
    List<T> items = new ArrayList<>(Math.min(count, 16));
    for (int i = 0; i < count; i++) {
      items.add(format.read(this));
    }
    return items;
  }

  /** Reads a value that must take up all the remaining bytes. */
  public <T> T whole(Format<T> format) throws DamageException {
    T value = format.read(this);
    if (hasMore()) {
      throw new DamageException((end - position) + " bytes are left over");
    }
    return value;
  }

  public int position() {
    return position;
  }

  public boolean hasMore() {
    return position < end;
  }

  private int length() throws DamageException {
    long length = number();
    if (length > end - position) {
      throw new DamageException("a length of " + length + " reaches past the end");
    }
    return (int) length;
  }

  private byte[] take(int length) {
    position += length;
    return Arrays.copyOfRange(buffer, position - length, position);
  }

  private byte next() throws DamageException {
    if (!hasMore()) {
      throw new DamageException("the data ends early");
    }
    return buffer[position++];
  }
}
