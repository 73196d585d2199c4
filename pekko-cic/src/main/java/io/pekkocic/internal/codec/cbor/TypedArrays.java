package io.pekkocic.internal.codec.cbor;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Arrays of numbers as RFC 8746 has them: a tag, then a byte string of elements of one width, which
 * takes about one copy to write. Readers see ordinary arrays, after {@link #expand}.
 */
public final class TypedArrays {
  /** Shorter arrays are written element by element. */
  static final int SHORTEST = 64;

  /** What a tag and the head of a byte string take here. */
  private static final int HEADS = 7;

  private static final int TAG = 0xd8;
  private static final int LONG_BYTE_STRING = 0x5a;
  private static final int SAMPLES = 64;
  private static final int STRIDE = 256;

  /** The kinds of element that are written, all signed and little-endian. */
  enum Element {
    INT8(72, 1),
    INT16(77, 2),
    INT32(78, 4),
    INT64(79, 8),
    FLOAT32(85, 4),
    FLOAT64(86, 8);

    final int tag;
    final int bytes;

    Element(int tag, int bytes) {
      this.tag = tag;
      this.bytes = bytes;
    }

    long sizeOf(Object array) {
      return HEADS + (long) bytes * Array.getLength(array);
    }
  }

  private TypedArrays() {}

  /** Whether a few wide numbers would make the array much larger than an ordinary one. */
  static boolean wouldBloat(Object array) {
    if (array instanceof float[] || array instanceof double[]) {
      return false;
    }
    long length = Array.getLength(array);
    int ordinary = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      // The offset keeps the samples out of step with any period of the content.
      int at = (int) ((sample * length / SAMPLES + sample * 7L) % length);
      ordinary += CborOutput.sizeOfInteger(integerAt(array, at));
    }
    return 2 * ordinary < SAMPLES * Long.BYTES && 2 * ordinary < SAMPLES * narrowest(array).bytes;
  }

  /** The narrowest element that holds each number of the array. */
  static Element narrowest(Object array) {
    if (array instanceof float[]) {
      return Element.FLOAT32;
    }
    if (array instanceof double[]) {
      return Element.FLOAT64;
    }
    long bits = 0;
    if (array instanceof long[] longs) {
      for (int from = 0; from < longs.length && bits <= Integer.MAX_VALUE; from += STRIDE) {
        for (int i = from, to = from + Math.min(STRIDE, longs.length - from); i < to; i++) {
          bits |= longs[i] ^ (longs[i] >> 63);
        }
      }
    } else if (array instanceof int[] ints) {
      for (int from = 0; from < ints.length && bits <= Short.MAX_VALUE; from += STRIDE) {
        int some = 0;
        for (int i = from, to = from + Math.min(STRIDE, ints.length - from); i < to; i++) {
          some |= ints[i] ^ (ints[i] >> 31);
        }
        bits |= some;
      }
    } else {
      return Element.INT16;
    }
    if (bits > Short.MAX_VALUE) {
      return bits > Integer.MAX_VALUE ? Element.INT64 : Element.INT32;
    }
    return bits > Byte.MAX_VALUE ? Element.INT16 : Element.INT8;
  }

  /** Writes the array, whose numbers must fit the element. */
  static void write(Object array, Element element, ByteBuffer out) {
    int size = element.bytes * Array.getLength(array);
    out.put((byte) TAG).put((byte) element.tag).put((byte) LONG_BYTE_STRING).putInt(size);
    ByteBuffer content = out.slice().order(ByteOrder.LITTLE_ENDIAN);
    out.position(out.position() + size);
    if (array instanceof long[] longs) {
      write(longs, element, content);
    } else if (array instanceof int[] ints) {
      write(ints, element, content);
    } else if (array instanceof short[] shorts) {
      content.asShortBuffer().put(shorts);
    } else if (array instanceof float[] floats) {
      content.asFloatBuffer().put(floats);
    } else {
      content.asDoubleBuffer().put((double[]) array);
    }
  }

  private static void write(long[] values, Element element, ByteBuffer out) {
    if (element == Element.INT64) {
      out.asLongBuffer().put(values);
    } else if (element == Element.INT32) {
      for (int i = 0; i < values.length; i++) {
        out.putInt(Integer.BYTES * i, (int) values[i]);
      }
    } else if (element == Element.INT16) {
      for (int i = 0; i < values.length; i++) {
        out.putShort(Short.BYTES * i, (short) values[i]);
      }
    } else {
      for (int i = 0; i < values.length; i++) {
        out.put(i, (byte) values[i]);
      }
    }
  }

  private static void write(int[] values, Element element, ByteBuffer out) {
    if (element == Element.INT32) {
      out.asIntBuffer().put(values);
    } else if (element == Element.INT16) {
      for (int i = 0; i < values.length; i++) {
        out.putShort(Short.BYTES * i, (short) values[i]);
      }
    } else {
      for (int i = 0; i < values.length; i++) {
        out.put(i, (byte) values[i]);
      }
    }
  }

  static long integerAt(Object array, int index) {
    if (array instanceof long[] longs) {
      return longs[index];
    }
    return array instanceof int[] ints ? ints[index] : ((short[]) array)[index];
  }

  /**
   * Returns the same data with an ordinary array for each typed one, or {@code cbor} itself if it
   * has none. What is not CBOR is left for the parser to refuse.
   */
  public static byte[] expand(byte[] cbor) {
    CborOutput out = null;
    int copied = 0;
    long at = 0;
    while (at < cbor.length) {
      Element element = elementAt(cbor, (int) at);
      if (element == null) {
        at = afterHead(cbor, (int) at);
        continue;
      }
      if (out == null) {
        out = new CborOutput(new byte[cbor.length]);
      }
      out.raw(cbor, copied, (int) at - copied);
      copied = (int) afterHead(cbor, (int) at + 2);
      int from = (int) at + HEADS;
      expand(ByteBuffer.wrap(cbor, from, copied - from), element, out);
      at = copied;
    }
    if (out == null) {
      return cbor;
    }
    out.raw(cbor, copied, cbor.length - copied);
    return out.toBytes();
  }

  private static void expand(ByteBuffer content, Element element, CborOutput out) {
    content.order(ByteOrder.LITTLE_ENDIAN);
    out.startArray(content.remaining() / element.bytes);
    while (content.hasRemaining()) {
      switch (element) {
        case INT8 -> out.integer(content.get());
        case INT16 -> out.integer(content.getShort());
        case INT32 -> out.integer(content.getInt());
        case INT64 -> out.integer(content.getLong());
        case FLOAT32 -> out.float32(content.getFloat());
        case FLOAT64 -> out.float64(content.getDouble());
      }
    }
  }

  /** The element of the whole typed array that starts here, if one does. */
  private static @Nullable Element elementAt(byte[] cbor, int at) {
    if (cbor[at] != (byte) TAG || cbor.length - at < HEADS || cbor[at + 2] != LONG_BYTE_STRING) {
      return null;
    }
    long size = afterHead(cbor, at + 2) - at - HEADS;
    for (Element element : Element.values()) {
      if (element.tag == cbor[at + 1]) {
        return size % element.bytes == 0 && size <= cbor.length - at - HEADS ? element : null;
      }
    }
    return null;
  }

  /** Where the next head starts. Only strings have content that is not itself made of heads. */
  private static long afterHead(byte[] cbor, int at) {
    int major = (cbor[at] & 0xff) >> 5;
    int info = cbor[at] & 0x1f;
    int follow = info >= 24 && info <= 27 ? 1 << (info - 24) : 0;
    long end = at + 1L + follow;
    if ((major != 2 && major != 3) || end > cbor.length) {
      return end;
    }
    long length = info < 24 ? info : 0;
    for (int i = 1; i <= follow; i++) {
      length = Math.min(Integer.MAX_VALUE, length << 8 | (cbor[at + i] & 0xff));
    }
    return end + length;
  }
}
