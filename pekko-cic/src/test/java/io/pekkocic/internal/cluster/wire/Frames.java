package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.protocol.Stamp;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Makes and shows frames by reflection, so that a new frame or field is tested without an edit. */
final class Frames {
  static final List<Class<?>> TYPES = List.of(Frame.class.getPermittedSubclasses());

  private static final List<String> TEXTS =
      List.of("", "a", "account-17", "\0", "é€", String.valueOf((char) 0xD800), "x".repeat(600));
  private static final List<Long> EDGES = List.of(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE);

  private final Random random;

  Frames(Random random) {
    this.random = random;
  }

  static Frame.Mail mail(String sender, String to, long round, long interval, Stamp stamp) {
    var value = new StoredValue(33, "Deposit", new byte[0], List.of());
    return new Frame.Mail(to, new StoredMessage(sender, false, value), round, interval, stamp);
  }

  static Frame.Mail mailOf(byte[] payload) {
    var message = new StoredMessage("a", false, new StoredValue(33, "Blob", payload, List.of()));
    return new Frame.Mail("b", message, 1, 1, Stamp.of(1));
  }

  /** Half of them are mail. */
  Frame next() {
    return of(random.nextBoolean() ? Frame.Mail.class : pick(TYPES));
  }

  Frame of(Class<?> type) {
    return (Frame) make(type);
  }

  /** A form that can be compared: records do not compare their arrays. */
  static Object comparable(Object value) {
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    } else if (value instanceof List<?> list) {
      return list.stream().map(Frames::comparable).toList();
    } else if (value instanceof Record) {
      List<Object> parts = new ArrayList<>(List.of(value.getClass().getSimpleName()));
      for (RecordComponent part : value.getClass().getRecordComponents()) {
        try {
          parts.add(comparable(part.getAccessor().invoke(value)));
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
      return parts;
    }
    return value;
  }

  private Object make(Type type) {
    if (type instanceof ParameterizedType generic) {
      var arguments = generic.getActualTypeArguments();
      return generic.getRawType().equals(Map.class)
          ? Map.of(make(arguments[0]), make(arguments[1]))
          : Stream.generate(() -> make(arguments[0])).limit(random.nextInt(3)).toList();
    } else if (type.equals(String.class)) {
      return pick(TEXTS);
    } else if (type.equals(long.class) || type.equals(Long.class)) {
      return number() & Long.MAX_VALUE;
    } else if (type.equals(int.class) || type.equals(Integer.class)) {
      return (int) number();
    } else if (type.equals(boolean.class)) {
      return random.nextBoolean();
    } else if (type.equals(byte[].class)) {
      byte[] bytes = new byte[random.nextInt(30)];
      random.nextBytes(bytes);
      return bytes;
    } else if (type.equals(Stamp.class)) {
      return stamp();
    } else if (type.equals(StoredMessage.class)) {
      return message();
    } else if (type.equals(Layer.class)) {
      Layer.Piece piece =
          new Layer.Piece((long) make(long.class), random.nextInt(9), random.nextInt());
      return new Layer.Packed(
          List.of(new Layer.Block(-1, 1, List.of(piece), random.nextBoolean())));
    }
    Class<?> other = (Class<?>) type;
    return other.isEnum() ? pick(List.of(other.getEnumConstants())) : record(other);
  }

  private Object record(Class<?> type) {
    List<RecordComponent> parts = List.of(type.getRecordComponents());
    try {
      return type.getDeclaredConstructor(
              parts.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(parts.stream().map(part -> make(part.getGenericType())).toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A message has just one kind of address. */
  private StoredMessage message() {
    int to = random.nextInt(4);
    long ask = to == 2 ? 1 + random.nextLong(Long.MAX_VALUE) : StoredMessage.NO_ASK;
    StoredRef replyTo = to == 3 ? (StoredRef) record(StoredRef.class) : null;
    Setback setback =
        switch (random.nextInt(4)) {
          case 0 -> new Setback.Attempted(random.nextInt(Integer.MAX_VALUE), random.nextInt(-1, 9));
          case 1 ->
              new Setback.SetAside(
                  random.nextLong(Long.MAX_VALUE), number(), pick(TEXTS), random.nextBoolean());
          default -> null;
        };
    return new StoredMessage(
        pick(TEXTS), to == 1, ask, replyTo, (StoredValue) record(StoredValue.class), setback);
  }

  /** Few values and many zeros, so that stamps are often alike, or equal with different lengths. */
  private Stamp stamp() {
    long timestamp = random.nextInt(8) == 0 ? number() : 1;
    int columns = pick(List.of(0, 1, 1, 1, 2, Stamp.MAX_COLUMNS));
    long[] cells = new long[columns * random.nextInt(random.nextBoolean() ? 3 : 40)];
    Arrays.setAll(
        cells,
        cell -> random.nextInt(4) > 0 ? 0 : random.nextInt(9) > 0 ? random.nextInt(10) : number());
    return columns == 0 ? Stamp.of(timestamp) : Stamp.of(timestamp, columns, cells);
  }

  private long number() {
    return random.nextInt(4) == 0 ? pick(EDGES) : random.nextLong() >> random.nextInt(Long.SIZE);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
