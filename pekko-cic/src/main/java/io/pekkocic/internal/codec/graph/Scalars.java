package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.pekkocic.internal.codec.cbor.CborOutput;
import io.pekkocic.internal.codec.cbor.Trees;
import io.pekkocic.internal.codec.fidelity.Numbers;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** The values that hold no others, under their stored names. Reading one never rounds or cuts. */
final class Scalars {

  /** Holds the UTF-16 units of a text that UTF-8 cannot hold. */
  private static final String UNITS = "@utf16";

  private static final Map<Class<?>, Scalar<?>> ALL = new HashMap<>();
  private static final Map<Class<?>, String> NAMES = new HashMap<>();

  static {
    add(Scalar.text(String.class, text -> text, text -> text));
    add(Scalar.text(Character.class, String::valueOf, Scalars::onlyCharacter));
    add(
        Scalar.of(Boolean.class, (b, out) -> out.cbor.bool(b), (node, in) -> readBoolean(node))
            .asKey(
                (b, out) -> b.toString(),
                key ->
                    key.matches("true|false")
                        ? BooleanNode.valueOf(key.equals("true"))
                        : new TextNode(key)));
    add(integer(Byte.class, Byte.SIZE, n -> (byte) n));
    add(integer(Short.class, Short.SIZE, n -> (short) n));
    add(integer(Integer.class, Integer.SIZE, n -> (int) n));
    add(integer(Long.class, Long.SIZE, n -> n));
    add(
        Scalar.of(
                Float.class,
                (n, out) -> out.cbor.float32(n),
                (node, in) -> Numbers.toFloat(readNumber(node)))
            .asKey(
                (n, out) -> n.toString(),
                key -> JsonNodeFactory.instance.numberNode(Float.parseFloat(key))));
    add(
        Scalar.of(
                Double.class,
                (n, out) -> out.cbor.float64(n),
                (node, in) -> Numbers.toDouble(readNumber(node)))
            .asKey(
                (n, out) -> n.toString(),
                key -> JsonNodeFactory.instance.numberNode(Double.parseDouble(key))));
    add(
        Scalar.of(
                BigInteger.class,
                (n, out) -> out.cbor.raw(Trees.cborOf(cbor -> cbor.writeNumber(n))),
                (node, in) ->
                    require(node.isIntegralNumber(), node, "a whole number").bigIntegerValue())
            .asKey(
                (n, out) -> n.toString(),
                key -> JsonNodeFactory.instance.numberNode(new BigInteger(key))));
    add(
        Scalar.of(
                BigDecimal.class,
                Scalars::writeDecimal,
                (node, in) -> require(node.isNumber(), node, "a number").decimalValue())
            .asKey(
                (n, out) -> n.toString(),
                key -> new com.fasterxml.jackson.databind.node.DecimalNode(new BigDecimal(key))));

    add(printed(UUID.class, UUID::fromString));
    add(printed(Instant.class, Instant::parse));
    add(printed(Duration.class, Duration::parse));
    add(printed(Period.class, Period::parse));
    add(printed(LocalDate.class, LocalDate::parse));
    add(printed(LocalTime.class, LocalTime::parse));
    add(printed(LocalDateTime.class, LocalDateTime::parse));
    add(printed(OffsetTime.class, OffsetTime::parse));
    add(printed(OffsetDateTime.class, OffsetDateTime::parse));
    add(printed(ZonedDateTime.class, ZonedDateTime::parse));
    add(printed(MonthDay.class, MonthDay::parse));
    add(printed(ZoneOffset.class, ZoneOffset::of));
    add(printed(ZoneId.class, ZoneId::of));

    add(printed(StringBuilder.class, StringBuilder::new).asMutable());
    add(
        Scalar.text(
                Date.class,
                date -> date.toInstant().toString(),
                text -> Date.from(Instant.parse(text)))
            .asMutable());
    add(integer(AtomicInteger.class, Integer.SIZE, n -> new AtomicInteger((int) n)).asMutable());
    add(integer(AtomicLong.class, Long.SIZE, AtomicLong::new).asMutable());
    add(integer(LongAdder.class, Long.SIZE, Scalars::adderOf).asMutable());
    add(
        Scalar.of(
                AtomicBoolean.class,
                (b, out) -> out.cbor.bool(b.get()),
                (node, in) -> new AtomicBoolean(readBoolean(node)))
            .asMutable());
    add(
        Scalar.of(
                BitSet.class,
                (bits, out) -> out.cbor.bytes(bits.toByteArray()),
                (node, in) -> BitSet.valueOf(readBytes(node)))
            .asMutable());
    add(
        "bytes",
        Scalar.of(
                byte[].class,
                (bytes, out) -> out.cbor.bytes(bytes),
                (node, in) -> readBytes(node).clone())
            .asMutable());

    add(
        Scalar.of(
            ByteString.class,
            (bytes, out) -> out.cbor.bytes(bytes.toArrayUnsafe()),
            (node, in) -> ByteString.fromArray(readBytes(node))));
    add("ActorRef", reference(ActorRef.class, ref -> (ActorRef<?>) ref, ref -> ref));
    add(
        "classic.ActorRef",
        reference(
            org.apache.pekko.actor.ActorRef.class,
            ref -> Adapter.toTyped((org.apache.pekko.actor.ActorRef) ref),
            Adapter::toClassic));
    add(
        Scalar.of(
            Class.class,
            (type, out) -> out.cbor.text(nameOf(type)),
            (node, in) -> classNamed(readText(node), in.loader)));
    add(only(Done.class, Done.done()));
    add(only(NotUsed.class, NotUsed.notUsed()));
    addOrder("naturalOrder", Comparator.<String>naturalOrder());
    addOrder("reverseOrder", Comparator.<String>reverseOrder());
    addOrder("CASE_INSENSITIVE_ORDER", String.CASE_INSENSITIVE_ORDER);
  }

  private Scalars() {}

  static Map<Class<?>, String> names() {
    return NAMES;
  }

  static @Nullable Scalar<?> of(Class<?> type) {
    return ALL.get(type);
  }

  static boolean isImmutable(Class<?> type) {
    Scalar<?> scalar = ALL.get(type);
    return scalar != null && !scalar.mutable();
  }

  static <E> Scalar<E> ofEnum(Class<E> type) {
    Map<String, E> constants = new HashMap<>();
    for (E constant : type.getEnumConstants()) {
      constants.put(((Enum<?>) constant).name(), constant);
    }
    return Scalar.text(
        type,
        constant -> ((Enum<?>) constant).name(),
        name -> {
          E constant = constants.get(name);
          if (constant == null) {
            throw UnstorableValue.misfit(type.getName() + " has no constant " + name);
          }
          return constant;
        });
  }

  /** The class of stored data that neither its place nor a marker says more about. */
  static Class<?> naturalFor(JsonNode node) {
    return switch (node.getNodeType()) {
      case ARRAY -> ArrayList.class;
      case BINARY -> byte[].class;
      case BOOLEAN -> Boolean.class;
      case NUMBER ->
          node.isFloatingPointNumber()
              ? Double.class
              : node.canConvertToInt()
                  ? Integer.class
                  : node.canConvertToLong() ? Long.class : BigInteger.class;
      case STRING -> String.class;
      default -> node.has(UNITS) ? String.class : HashMap.class;
    };
  }

  private static void add(Scalar<?> scalar) {
    add(scalar.type().getSimpleName(), scalar);
  }

  private static void add(String name, Scalar<?> scalar) {
    ALL.put(scalar.type(), scalar);
    NAMES.put(scalar.type(), name);
  }

  private static void addOrder(String name, Comparator<String> order) {
    add(name, only(order.getClass(), order));
  }

  private static <T> Scalar<T> only(Class<T> type, Object instance) {
    return Scalar.of(
        type,
        (value, out) -> {
          out.cbor.startObject();
          out.cbor.end();
        },
        (node, in) -> {
          require(node.isObject() && node.isEmpty(), node, "an empty object");
          return type.cast(instance);
        });
  }

  private static <T> Scalar<T> printed(Class<T> type, Function<String, T> parse) {
    return Scalar.text(type, Object::toString, parse);
  }

  private static <T extends Number> Scalar<T> integer(
      Class<T> type, int bits, java.util.function.LongFunction<T> create) {
    return Scalar.of(
            type,
            (n, out) -> out.cbor.integer(n.longValue()),
            (node, in) -> create.apply(readInteger(node, bits)))
        .asKey((n, out) -> n.toString(), Scalars::integerKey);
  }

  private static JsonNode integerKey(String key) {
    long number = Long.parseLong(key);
    return Long.toString(number).equals(key) ? new LongNode(number) : new TextNode(key);
  }

  private static <T> Scalar<T> reference(
      Class<T> type,
      Function<Object, ActorRef<?>> toTyped,
      Function<ActorRef<?>, Object> fromTyped) {
    return Scalar.of(
            type,
            (ref, out) -> out.cbor.integer(out.trace().positionOf(toTyped.apply(ref))),
            (node, in) -> {
              long position = readInteger(node, Integer.SIZE);
              if (position < 0 || position >= in.refs.size()) {
                throw UnstorableValue.misfit(
                    "no actor reference is stored at position " + position);
              }
              return type.cast(fromTyped.apply(in.refs.get((int) position)));
            })
        .asKey(
            (ref, out) -> Integer.toString(out.trace().positionOf(toTyped.apply(ref))),
            Scalars::integerKey);
  }

  static void writeText(String text, GraphWriter out) {
    if (CborOutput.isWellFormed(text)) {
      out.cbor.text(text);
      return;
    }
    out.noteBeyondJackson();
    out.cbor.startObject();
    out.cbor.text(UNITS);
    out.cbor.numbers(text.chars().asLongStream().toArray());
    out.cbor.end();
  }

  static String readText(JsonNode node) {
    if (node.has(UNITS)) {
      StringBuilder text = new StringBuilder();
      node.get(UNITS).forEach(unit -> text.append((char) unit.asInt()));
      return text.toString();
    }
    return require(node.isTextual(), node, "text").asText();
  }

  private static void writeDecimal(BigDecimal number, GraphWriter out) throws IOException {
    BigInteger unscaled = number.unscaledValue();
    if (unscaled.bitLength() < Long.SIZE) {
      out.cbor.decimal(unscaled.longValue(), number.scale());
    } else {
      out.cbor.raw(Trees.cborOf(cbor -> cbor.writeNumber(number)));
    }
  }

  static long readInteger(JsonNode node, int bits) {
    long number = require(node.isIntegralNumber(), node, "a whole number").longValue();
    int spare = Long.SIZE - bits;
    if (!node.canConvertToLong() || (number << spare) >> spare != number) {
      throw UnstorableValue.misfit("the stored number needs more than " + bits + " bits");
    }
    return number;
  }

  /** JSON has to give the numbers that are not finite as text. */
  private static Number readNumber(JsonNode node) {
    if (node.isTextual() && node.asText().matches("NaN|-?Infinity")) {
      return Double.valueOf(node.asText());
    }
    return require(node.isNumber(), node, "a number").numberValue();
  }

  private static boolean readBoolean(JsonNode node) {
    return require(node.isBoolean(), node, "a boolean").booleanValue();
  }

  private static byte[] readBytes(JsonNode node) throws IOException {
    return require(node.isBinary() || node.isTextual(), node, "bytes").binaryValue();
  }

  private static Character onlyCharacter(String text) {
    if (text.length() != 1) {
      throw UnstorableValue.misfit("a char cannot hold the stored text");
    }
    return text.charAt(0);
  }

  private static String nameOf(Class<?> type) {
    if (CodeShape.isCode(type)) {
      throw new UnstorableValue(
          "",
          "the class of a lambda or an anonymous class has no lasting name",
          "Use a named class.");
    }
    return type.getName();
  }

  private static Class<?> classNamed(String name, ClassLoader loader) {
    return Stream.<Class<?>>of(
            boolean.class,
            byte.class,
            short.class,
            char.class,
            int.class,
            long.class,
            float.class,
            double.class,
            void.class)
        .filter(primitive -> primitive.getName().equals(name))
        .findAny()
        .orElseGet(() -> TypeNames.load(name, loader));
  }

  private static LongAdder adderOf(long sum) {
    LongAdder adder = new LongAdder();
    adder.add(sum);
    return adder;
  }

  /** Returns {@code node} if it {@code fits}. The error tells its type, and never its value. */
  static JsonNode require(boolean fits, JsonNode node, String wanted) {
    if (!fits) {
      String stored =
          node.isFloatingPointNumber()
              ? "fraction"
              : node.getNodeType().name().toLowerCase(Locale.ROOT);
      throw UnstorableValue.misfit("the stored " + stored + " is not " + wanted);
    }
    return node;
  }
}
