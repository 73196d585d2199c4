package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.pattern.StatusReply;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings({"ArrayRecordComponent", "UnusedVariable"}) // Jackson reads the fields.
class RoundTripTest {
  @RegisterExtension
  static final TestSystem test = new TestSystem("pekko.actor.allow-java-serialization = on");

  record Empty() {}

  record Balance(long cents) implements Serializable {
    public boolean isOverdrawn() {
      return cents < 0;
    }
  }

  private record Hidden(String text, boolean isOpen, int xPos) {}

  enum Signal implements Shape {
    PLAIN,
    WITH_BODY {
      @Override
      public String toString() {
        return "another name";
      }
    }
  }

  sealed interface Shape permits Signal, Circle, Polygon {}

  record Circle(double radius) implements Shape {}

  sealed interface Polygon extends Shape {}

  record Square() implements Polygon {}

  record Group(List<Shape> shapes) implements Polygon {}

  record Drawing(Shape first, Optional<Shape> second, Map<String, Polygon> named, Circle exact) {}

  sealed interface Result<T> {}

  record Ok<T>(T value) implements Result<T> {}

  record Outcome(Result<Balance> result) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Cat.class, name = "cat"))
  sealed interface Pet {}

  record Cat(String name) implements Pet {}

  record Home(Pet pet, List<Pet> others) {}

  record Times(Instant at, Duration span, LocalDate day, ZonedDateTime zoned, OffsetDateTime off) {}

  record Numbers(BigDecimal price, float small, double odd, Long boxed, char letter, UUID id) {}

  record Id(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Id {}
  }

  record Keyed(Map<Id, Id> ids, EnumMap<Signal, Long> counts, EnumSet<Signal> seen) {}

  record Finished(Done done, NotUsed nothing) {}

  record Replied(StatusReply<Balance> good, StatusReply<Done> ack, StatusReply<Shape> bad) {}

  record Arrays(byte[] bytes, long[] longs, Set<int[]> rows, Map<String, Balance[]> named) {}

  record Chunk(ByteString data) {}

  record Tagged(@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) List<Object> all) {}

  static final class Extensible {
    @JsonAnyGetter @JsonAnySetter
    private final Map<String, Object> rest = new HashMap<>(Map.of("key", "value"));
  }

  record Names(Set<String> all) {}

  static final class Counter {
    private final AtomicLong count = new AtomicLong();
    private final Deque<String> recent = new ArrayDeque<>();
    private final SortedMap<String, Long> sorted = new TreeMap<>();
    private transient int cache;
    @JsonIgnore private int scratch;
  }

  static final class OneArgument {
    private final String name;

    OneArgument(String name) {
      this.name = name;
    }
  }

  static final class Flat {
    @JsonUnwrapped private Counter counter = new Counter();
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  static final class Ring {
    private Ring next = this;
  }

  static final class Bag {
    private final HashSet<OneArgument> items = new HashSet<>();
  }

  static Stream<Object> values() {
    return Stream.of(
        "text",
        7L,
        7,
        true,
        2.5,
        ByteString.fromString("bytes"),
        UUID.fromString("00000000-0000-0001-0000-000000000002"),
        ZoneId.of("Europe/Paris"),
        new Empty(),
        new Balance(-5),
        new Hidden("é/名", true, 3),
        Signal.PLAIN,
        Signal.WITH_BODY,
        new Circle(1),
        new Drawing(
            new Group(List.of(Signal.WITH_BODY, new Circle(2), new Square())),
            Optional.of(Signal.PLAIN),
            Map.of("a", new Square()),
            new Circle(3)),
        new Outcome(new Ok<>(new Balance(1))),
        new Home(new Cat("Tom"), List.of(new Cat("Kit"))),
        new Times(
            Instant.ofEpochSecond(1, 123456789),
            Duration.ofNanos(5),
            LocalDate.of(2020, 2, 29),
            ZonedDateTime.parse("2020-06-01T10:00+02:00[Europe/Paris]"),
            OffsetDateTime.parse("2020-06-01T10:00-05:00")),
        new Numbers(new BigDecimal("1.500"), 0.1f, Double.NaN, 1L, 'x', new UUID(1, 2)),
        new Keyed(
            Map.of(new Id("a"), new Id("b")),
            new EnumMap<>(Map.of(Signal.WITH_BODY, 1L)),
            EnumSet.of(Signal.PLAIN)),
        Done.done(),
        NotUsed.notUsed(),
        new Finished(Done.done(), NotUsed.notUsed()),
        new Chunk(ByteString.fromString("a").concat(ByteString.fromString("b"))),
        new Tagged(List.of(new Balance(1), 2L)),
        Optional.empty(),
        Optional.of(new Balance(1)),
        StatusReply.ack(),
        StatusReply.success(Optional.of("text")),
        StatusReply.success(new Balance(2)),
        StatusReply.error("no funds"),
        new Replied(
            StatusReply.success(new Balance(1)), StatusReply.ack(), StatusReply.error("no")));
  }

  @ParameterizedTest
  @MethodSource("values")
  void comesBackEqualInACodecThatHasWrittenNothing(Object value) {
    assertThat(test.roundTrip(value)).isEqualTo(value);
    assertThat(test.reader.decode(test.codec.encodeStrictly(value))).isEqualTo(value);
  }

  @ParameterizedTest
  @MethodSource("records")
  void comesBackFromWhatJacksonWrote(Object value) {
    assertThat(test.reader.decode(test.asJacksonWrites(value))).isEqualTo(value);
  }

  static Stream<Object> records() {
    return values().filter(Record.class::isInstance);
  }

  static Stream<Object> valuesWithNoEquals() {
    Counter counter = new Counter();
    counter.count.set(3);
    counter.recent.addAll(List.of("b", "a"));
    counter.sorted.put("k", 1L);
    return Stream.of(
        counter,
        new OneArgument("x"),
        new Flat(),
        new Ring(),
        new Extensible(),
        new long[] {1, Long.MIN_VALUE},
        new Arrays(
            new byte[] {1},
            new long[] {2},
            Set.of(new int[] {3}, new int[] {4}),
            Map.of("a", new Balance[] {new Balance(5)})));
  }

  @ParameterizedTest
  @MethodSource("valuesWithNoEquals")
  void comesBackWithTheSameFields(Object value) {
    assertThat(test.roundTrip(value))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> a.get() == b.get(), AtomicLong.class)
        .isEqualTo(value);
  }

  @Test
  void fieldsThatTheUserLeavesOutRaiseNoAlarm() {
    Counter counter = new Counter();
    counter.cache = 1;
    counter.scratch = 2;
    Counter copy = (Counter) test.reader.decode(new Codec(test.system()).encode(counter));
    assertThat(copy.cache + copy.scratch).isZero();
  }

  @Test
  void aSetInAnotherOrderRaisesNoAlarm() {
    Bag bag = new Bag();
    IntStream.range(0, 100).forEach(i -> bag.items.add(new OneArgument("item " + i)));
    assertThat(((Bag) test.roundTrip(bag)).items).hasSize(100);
  }

  @Test
  void aSetKeepsItsOrder() {
    Names names = new Names(new LinkedHashSet<>(List.of("z", "a", "m")));
    assertThat(((Names) test.roundTrip(names)).all()).containsExactly("z", "a", "m");
  }

  @Test
  void aSerializableClassIsNotWrittenByJavaSerialization() {
    assertThat(test.codec.encode(new Balance(1)).serializerId()).isEqualTo(GraphFormat.ID);
  }

  @Test
  void bytesAreSharedWithNeitherTheValueNorItsCopy() {
    byte[] state = {1};
    Encoded encoded = test.codec.encode(state);
    state[0] = 2;
    ((byte[]) test.codec.decode(encoded))[0] = 3;
    assertThat(test.codec.decode(encoded)).isEqualTo(new byte[] {1});
  }

  @Test
  void textBeyondJacksonsReadLimitsComesBack() {
    Keyed large =
        new Keyed(
            Map.of(new Id("k".repeat(60_000)), new Id("v".repeat(20_000_001))),
            new EnumMap<>(Signal.class),
            EnumSet.noneOf(Signal.class));
    assertThat(test.roundTrip(large).equals(large)).isTrue();
  }

  @Test
  void showsAsJson() {
    assertThat(test.json(new Balance(1))).isEqualTo("{\"cents\":1}");
    assertThat(test.json(new Group(new ArrayList<>(List.of(new Circle(2), Signal.WITH_BODY)))))
        .isEqualTo(
            "{\"shapes\":[{\"@type\":\"Circle\",\"radius\":2.0},[\"Signal\",\"WITH_BODY\"]]}");
    assertThat(Stream.of("a\"b", -2L, 3, true, new byte[] {1}, ByteString.fromInts(1), Done.done()))
        .map(test::json)
        .containsExactly("\"a\\\"b\"", "-2", "3", "true", "\"AQ==\"", "\"AQ==\"", "{}");
  }

  @Test
  void foreignOrDamagedBytesDoNotShowAsJson() {
    assertThat(StoredJson.toJson(9000, new byte[] {8, 1})).isEmpty();
    assertThat(StoredJson.toJson(9000, new byte[] {'{', '}', 1})).isEmpty();
    assertThat(StoredJson.toJson(Formats.UNBOUND_ID, new byte[] {(byte) 0xbf, 0x61})).isEmpty();
    assertThat(StoredJson.toJson(Formats.UNBOUND_ID, new byte[0])).isEmpty();
    assertThat(StoredJson.toJson(18, new byte[1])).isEmpty();
  }
}
