package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;

/**
 * Replaces a value that was sent lately by a number. Writer and reader each have one, and fill its
 * slots in the same order, overwriting the oldest.
 */
final class Dictionary<T> {
  static final int SLOTS = 4096;

  /** Longer values are spelt out each time, so that the slots' memory is bounded. */
  static final int MAX_LENGTH = 512;

  private static final int SPELT_OUT = 0;

  private final BiConsumer<T, Encoder> writer;
  private final Decoder.Format<T> reader;
  private final ToIntFunction<T> length;
  private final List<T> slots = new ArrayList<>();

  /** Only a writer fills this. A value's code is its slot plus one. */
  private final Map<T, Integer> codes = new HashMap<>();

  private int nextSlot;

  Dictionary(BiConsumer<T, Encoder> writer, Decoder.Format<T> reader, ToIntFunction<T> length) {
    this.writer = writer;
    this.reader = reader;
    this.length = length;
  }

  void write(T value, Encoder out) {
    int code = codes.getOrDefault(value, SPELT_OUT);
    out.number(code);
    if (code == SPELT_OUT) {
      writer.accept(value, out);
      if (fits(value)) {
        codes.put(value, nextSlot + 1);
        keep(value);
      }
    }
  }

  T read(Decoder in) throws DamageException {
    int code = in.numberUpTo(slots.size());
    if (code != SPELT_OUT) {
      return slots.get(code - 1);
    }
    T value = reader.read(in);
    if (fits(value)) {
      keep(value);
    }
    return value;
  }

  private boolean fits(T value) {
    return length.applyAsInt(value) <= MAX_LENGTH;
  }

  private void keep(T value) {
    if (slots.size() < SLOTS) {
      slots.add(value);
    } else {
      codes.remove(slots.set(nextSlot, value));
    }
    nextSlot = (nextSlot + 1) % SLOTS;
  }
}
