package io.pekkocic.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.pekkocic.CheckpointException;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.pekko.actor.testkit.typed.javadsl.LoggingTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.pattern.StatusReply;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.SerializationExtension;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Actor references and the user's own bindings. Pins what {@link PekkoBindings} relies on. */
class BindingsTest {
  @RegisterExtension
  static final TestSystem test =
      new TestSystem(
          """
          pekko.actor {
            allow-java-serialization = on
            serializers.text = "io.pekkocic.internal.codec.BindingsTest$TextSerializer"
            serializers.bare = "org.apache.pekko.serialization.jackson.JacksonCborSerializer"
            serialization-identifiers.bare = 9002
            serialization-bindings {
              "io.pekkocic.internal.codec.BindingsTest$Json" = jackson-json
              "io.pekkocic.internal.codec.BindingsTest$Text" = text
              "io.pekkocic.internal.codec.BindingsTest$Bare" = bare
            }
          }
          pekko.serialization.jackson.bare.type-in-manifest = off
          """);

  private final Serialization pekko = SerializationExtension.get(test.system());
  private final ActorRef<String> first = test.newRef();
  private final ActorRef<String> second = test.newRef();

  interface Json {}

  record Request(ActorRef<String> replyTo) implements Json {}

  record Order(int count) implements Json, Serializable {
    public int getTwice() {
      return 2 * count;
    }
  }

  enum Command implements Json {
    STOP {}
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes(@JsonSubTypes.Type(value = BareCase.class, name = "case"))
  interface Bare {}

  record BareCase(int n) implements Bare {}

  record Everywhere(
      ActorRef<String> field,
      List<ActorRef<String>> list,
      Set<ActorRef<String>> set,
      Map<ActorRef<String>, Optional<ActorRef<String>>> map,
      RecipientRef<String> recipient,
      org.apache.pekko.actor.ActorRef classic,
      Map<org.apache.pekko.actor.ActorRef, Integer> classicKeys) {

    static Everywhere of(ActorRef<String> a, ActorRef<String> b) {
      var classic = Adapter.toClassic(b);
      return new Everywhere(
          a, List.of(b, a), Set.of(b), Map.of(a, Optional.of(b)), a, classic, Map.of(classic, 1));
    }
  }

  interface Text {
    String text();
  }

  record Note(String text) implements Text {}

  record Path(String text) implements Text {}

  record Lossy(String text, int extra) implements Text {}

  record Subscribers(String text, List<ActorRef<String>> all) implements Text {}

  public static final class TextSerializer extends SerializerWithStringManifest {
    @Override
    public int identifier() {
      return 9001;
    }

    @Override
    public String manifest(Object value) {
      return value.getClass().getSimpleName();
    }

    @Override
    public byte[] toBinary(Object value) {
      return ((Text) value).text().getBytes(UTF_8);
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) {
      String text = new String(bytes, UTF_8);
      return switch (manifest) {
        case "Note" -> new Note(text);
        case "Path" -> new Path(text);
        case "Lossy" -> new Lossy(text, 0);
        default -> throw new IllegalArgumentException("no such manifest");
      };
    }
  }

  @Test
  void referencesAnywhereAreSwappedByPosition() {
    Encoded encoded = test.codec.encode(Everywhere.of(first, second));
    assertThat(encoded.refs()).containsExactly(first, second);

    ActorRef<String> newFirst = test.newRef();
    ActorRef<String> newSecond = test.newRef();
    assertThat(test.reader.decode(withRefs(encoded, List.of(newFirst, newSecond))))
        .isEqualTo(Everywhere.of(newFirst, newSecond));
  }

  @Test
  void aReferenceMayBeTheWholeValue() {
    assertThat(test.reader.decode(withRefs(test.codec.encode(first), List.of(second))))
        .isEqualTo(second);
    assertThat(test.codec.encode(StatusReply.success(first)).refs()).containsExactly(first);
    assertThat(test.roundTrip(Adapter.toClassic(first))).isEqualTo(Adapter.toClassic(first));
  }

  @Test
  void aMissingReferenceIsRefused() {
    Encoded encoded = withRefs(test.codec.encode(new Request(first)), List.of());
    assertThatThrownBy(() -> test.reader.decode(encoded))
        .hasMessageContainingAll("field 'replyTo'", "position 0");
  }

  @Test
  void verifyGivesTheReferencesOnlyTheFirstTime() {
    Codec codec = new Codec(test.system());
    assertThat(codec.verify(new Request(first))).containsExactly(first);
    assertThat(codec.verify(new Request(second))).isEmpty();
  }

  @Test
  void aJacksonBindingWritesPositionsHereAndPathsElsewhere() {
    assertThat(test.codec.encode(new Request(first)).serializerId()).isEqualTo(31);
    assertThat(test.json(new Request(first))).isEqualTo("{\"replyTo\":0}");
    assertThat(new String(pekko.serialize(new Request(first)).get(), UTF_8))
        .isEqualTo("{\"replyTo\":\"" + pathOf(first) + "\"}");
  }

  @Test
  void aJacksonBindingIsStrictHereAndLenientElsewhere() {
    byte[] bytes = "{\"count\":1,\"gone\":2}".getBytes(UTF_8);
    String manifest = Order.class.getName();
    assertThatThrownBy(() -> test.reader.decode(new Encoded(31, manifest, bytes, List.of())))
        .hasMessageContaining("field 'gone'");
    assertThat(pekko.deserialize(bytes, 31, manifest).get()).isEqualTo(new Order(1));
  }

  @Test
  void pekkoReadsWhatAJacksonBindingWrites() {
    Encoded encoded = test.codec.encode(new Order(3));
    assertThat(pekko.deserialize(encoded.bytes(), 31, encoded.manifest()).get())
        .isEqualTo(new Order(3));
  }

  @Test
  void boundClassesComeBack() {
    for (Object value : List.of(new Order(3), Command.STOP, new BareCase(1), new Note("text"))) {
      assertThat(test.roundTrip(value)).isEqualTo(value);
    }
    assertThat(test.codec.encode(new Note("text")).serializerId()).isEqualTo(9001);
    assertThat(test.json(new BareCase(1))).isEqualTo("{\"@type\":\"case\",\"n\":1}");
  }

  @Test
  void remotePeersCannotReachTheFormatOfUnboundClasses() {
    Encoded encoded = test.codec.encode(Thread.State.NEW);
    assertThat(
            pekko
                .deserialize(encoded.bytes(), encoded.serializerId(), encoded.manifest())
                .isFailure())
        .isTrue();
  }

  @Test
  void aSerializableClassLogsNoWarningOfJavaSerialization() {
    Object copy =
        LoggingTestKit.warn("Java serializer")
            .withOccurrences(0)
            .expect(test.system(), () -> test.roundTrip(DayOfWeek.MONDAY));
    assertThat(copy).isEqualTo(DayOfWeek.MONDAY);
  }

  @Test
  void bytesOfJavaSerializationAreNotRead() {
    byte[] bytes = pekko.serialize(new UUID(1, 2)).get();
    assertThatThrownBy(() -> test.reader.decode(new Encoded(1, "", bytes, List.of())))
        .hasMessageContaining("no usable serializer with the id 1");
  }

  @Test
  void anotherSerializerMayNotHoldReferences() {
    assertThatThrownBy(() -> test.codec.verify(new Path(pathOf(first))))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("TextSerializer", "dead after recovery", "jackson-cbor");
    assertThatThrownBy(() -> test.codec.verify(new Subscribers("none yet", List.of())))
        .hasMessageContainingAll("field 'all'", "dead after recovery");
  }

  @Test
  void aStringThatLooksLikeAPathStaysText() {
    assertThat(new Codec(test.system()).encode(pathOf(first)).refs()).isEmpty();
  }

  @Test
  void anotherSerializerMustBringTheValueBack() {
    assertThatThrownBy(() -> test.codec.encode(new Lossy("text", 1)))
        .hasMessageContaining("field 'extra'");
    assertThatThrownBy(() -> test.reader.decode(new Encoded(9001, "Old", new byte[0], List.of())))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("Old", "TextSerializer", "no such manifest");
  }

  private static String pathOf(ActorRef<?> ref) {
    return ActorRefResolver.get(test.system()).toSerializationFormat(ref);
  }

  private static Encoded withRefs(Encoded encoded, List<ActorRef<?>> refs) {
    return new Encoded(encoded.serializerId(), encoded.manifest(), encoded.bytes(), refs);
  }
}
