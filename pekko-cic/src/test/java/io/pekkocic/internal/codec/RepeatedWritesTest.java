package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.serialization.Serialization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What makes frequent writes cheap must not let through what the first write would refuse. */
class RepeatedWritesTest {
  @RegisterExtension static final TestSystem test = new TestSystem("");

  /** More writes than a record's class needs to get its composed trial. */
  private static final int OFTEN = 1_100;

  /** Each of its steps leaves zero, false and the empty text as they are. */
  record Altering(
      byte a, short b, char c, int d, long e, float f, double g, boolean h, String text) {
    Altering {
      a = (byte) (a * 2);
      b = (short) (b * 2);
      c = (char) (c * 2);
      d *= 2;
      e *= 2;
      f *= 2;
      g *= 2;
      h = h != text.equals("flip");
      text = text.startsWith("again") ? text + "!" : text;
    }
  }

  record Bounded(@JsonIgnore int skipped, List<String> all) {
    Bounded {
      Objects.checkIndex(all.size(), 2);
      all = new ArrayList<>(all);
    }
  }

  record Empty() {}

  record Nesting(String before, long n) {
    Nesting {
      test.codec.encodeStrictly(List.of("written while the record is"));
    }
  }

  record Address(String system) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Address parse(String text) {
      return new Address(Serialization.getCurrentTransportInformation().system().name());
    }

    @JsonValue
    String text() {
      return Serialization.getCurrentTransportInformation().system().name();
    }
  }

  @Test
  void aConstructorThatAltersAnyComponentIsStillRefused() {
    writeOften(altering(-1, ""));
    List<String> names = List.of("a", "b", "c", "d", "e", "f", "g");
    for (int i = 0; i < names.size(); i++) {
      assertRefused(altering(i, ""), "field '" + names.get(i), "another value");
    }
    assertRefused(altering(-1, "flip"), "field 'h", "another value");
    assertRefused(altering(-1, "again"), "field 'text", "another value");
  }

  @Test
  void aCopyIsStillHarmlessOnlyIfItSucceedsAndNothingElseHoldsTheOriginal() {
    Bounded bounded = new Bounded(0, List.of("a"));
    writeOften(bounded);
    assertRefused(List.of(bounded, bounded.all()), "copies it");
    bounded.all().add("b");
    assertRefused(bounded, "refuses what the record now holds");
  }

  @Test
  void aRecordWithNoComponentsIsWritten() {
    writeOften(new Empty());
  }

  @Test
  void aWriteWithinAWriteHasItsOwnBuffer() {
    writeOften(new Nesting("before", 7));
  }

  @Test
  void aUsersSerializerFindsItsSystem() {
    writeOften(List.of(new Address(test.system().name())));
  }

  private static Altering altering(int place, String text) {
    int[] n = new int[7];
    if (place >= 0) {
      n[place] = 1;
    }
    return new Altering(
        (byte) n[0], (short) n[1], (char) n[2], n[3], n[4], n[5], n[6], false, text);
  }

  private static void writeOften(Object value) {
    Encoded first = test.codec.encodeStrictly(value);
    assertThat(test.reader.decode(first)).isEqualTo(value);
    for (int i = 0; i < OFTEN; i++) {
      assertThat(test.codec.encodeStrictly(value).bytes()).isEqualTo(first.bytes());
    }
  }

  private static void assertRefused(Object value, String... words) {
    assertThatThrownBy(() -> test.codec.encodeStrictly(value)).hasMessageContainingAll(words);
  }
}
