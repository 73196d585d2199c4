package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pekkocic.CheckpointException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each test writes one class and reads the bytes as another: its next version. */
class EvolutionTest {
  @RegisterExtension
  static final TestSystem test =
      new TestSystem(
          """
          pekko.serialization.jackson.migrations {
            "com.example.Gone" = "io.pekkocic.internal.codec.EvolutionTest$Rename"
            "io.pekkocic.internal.codec.EvolutionTest$Renamed" =
              "io.pekkocic.internal.codec.EvolutionTest$Rename"
          }
          """);

  record One(long value) {}

  record Added(long value, int count, String note, Optional<String> maybe) {}

  record Two(long value, long extra) {}

  @JsonIgnoreProperties("extra")
  record Dropped(long value) {}

  record Text(String value) {}

  record Fraction(double value) {}

  record Narrow(float value) {}

  record Tiny(byte value) {}

  record Small(int value) {}

  record Flag(boolean value) {}

  record Day(DayOfWeek value) {}

  record InYear(Month value) {}

  record Checked(List<String> names) {
    Checked {
      names = List.copyOf(names);
    }
  }

  record Twos(List<Two> all) {}

  record Ones(List<One> all) {}

  record Old(BigDecimal amount, ActorRef<String> owner) {}

  record Renamed(BigDecimal price, ActorRef<String> owner) {}

  sealed interface Before {}

  record Open() implements Before {}

  record Closed() implements Before {}

  sealed interface After {}

  @JsonTypeName("Open")
  record Active() implements After {}

  record WithBefore(Before value) {}

  record WithAfter(After value) {}

  static final class Rename extends JacksonMigration {
    @Override
    public int currentVersion() {
      return 2;
    }

    @Override
    public String transformClassName(int fromVersion, String className) {
      return Renamed.class.getName();
    }

    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      ObjectNode fields = (ObjectNode) json;
      return fields.set("price", fields.remove("amount"));
    }
  }

  @Test
  void theStoredFormIsFixed() {
    byte[] bytes = HexFormat.of().parseHex("bf6576616c756507ff");
    assertThat(test.reader.decode(new Encoded(4409667, One.class.getName(), bytes, List.of())))
        .isEqualTo(new One(7));
    assertThat(test.codec.encode(new One(7)).bytes()).isEqualTo(bytes);
  }

  static Stream<Arguments> fitting() {
    return Stream.of(
        arguments(new One(1), new Added(1, 0, null, Optional.empty())),
        arguments(new Small(1), new One(1)),
        arguments(new Fraction(0.5), new Narrow(0.5f)),
        arguments(new Two(1, 2), new Dropped(1)),
        arguments(new WithBefore(new Open()), new WithAfter(new Active())));
  }

  @ParameterizedTest
  @MethodSource("fitting")
  void dataThatStillFitsIsRead(Object stored, Object expected) {
    assertThat(readAs(expected.getClass().getName(), stored)).isEqualTo(expected);
    assertThat(
            test.reader.decode(
                test.asJacksonWrites(stored).withManifest(expected.getClass().getName())))
        .isEqualTo(expected);
  }

  static Stream<Arguments> unfitting() {
    return Stream.of(
        arguments(new Two(1, 2), One.class, "extra"),
        arguments(new Twos(List.of(new Two(1, 2))), Ones.class, "all[0].extra"),
        arguments(new Text("many"), One.class, "value"),
        arguments(new One(1), Text.class, "value"),
        arguments(new Fraction(1.5), One.class, "value"),
        arguments(new One(1L << 40), Small.class, "value"),
        arguments(new One(2), Flag.class, "value"),
        arguments(new One(2), Day.class, "value"),
        arguments(new InYear(Month.MAY), Day.class, "value"),
        arguments(new Open(), Checked.class, "names"),
        arguments(new Fraction(23_456_789.75), Narrow.class, "value"),
        arguments(new One(Long.MAX_VALUE - 1), Fraction.class, "value"),
        arguments(new Small(200), Tiny.class, "value"),
        arguments(new Text("007"), One.class, "value"),
        arguments(new Text(null), One.class, "value"),
        arguments(new WithBefore(new Closed()), WithAfter.class, "value"));
  }

  @ParameterizedTest
  @MethodSource("unfitting")
  void dataThatNoLongerFitsIsRefusedWithItsField(Object stored, Class<?> now, String field) {
    for (Encoded encoded : List.of(test.codec.encode(stored), test.asJacksonWrites(stored))) {
      assertThatThrownBy(() -> test.reader.decode(encoded.withManifest(now.getName())))
          .isInstanceOf(CheckpointException.class)
          .hasMessageContainingAll(now.getName(), "field '" + field + "'", "JacksonMigration");
    }
  }

  @Test
  void aMigrationRenamesFieldsAndClasses() {
    Old old = new Old(new BigDecimal("1.50"), test.newRef());
    Renamed renamed = new Renamed(old.amount(), old.owner());
    assertThat(readAs(Renamed.class.getName(), old)).isEqualTo(renamed);
    assertThat(readAs("com.example.Gone", old)).isEqualTo(renamed);
    assertThat(test.codec.encode(renamed).manifest()).endsWith("$Renamed#2");
    assertThat(test.roundTrip(renamed)).isEqualTo(renamed);
  }

  @Test
  void dataFromANewerVersionIsRefused() {
    assertThatThrownBy(() -> readAs(Renamed.class.getName() + "#3", new One(1)))
        .hasMessageContainingAll("version 3", "up to 2");
    assertThatThrownBy(() -> readAs(One.class.getName() + "#2", new One(1)))
        .hasMessageContainingAll("version 2", "up to 1");
  }

  @Test
  void aMissingClassIsRefused() {
    assertThatThrownBy(() -> readAs("com.example.Missing", new One(1)))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("com.example.Missing", "class path", "JacksonMigration");
  }

  private static Object readAs(String manifest, Object stored) {
    return test.reader.decode(test.codec.encode(stored).withManifest(manifest));
  }
}
