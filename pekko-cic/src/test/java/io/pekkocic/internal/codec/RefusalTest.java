package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.pekkocic.CheckpointException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("UnusedVariable") // Jackson reads the fields.
class RefusalTest {
  @RegisterExtension
  static final TestSystem test = new TestSystem("pekko.actor.allow-java-serialization = on");

  interface Open {}

  record Point(int x) implements Open {}

  record HoldsInterface(Open shape) {}

  record HoldsObject(Object anything) {}

  record HoldsFunction(Supplier<String> next) {}

  record HoldsRandom(Random random) {}

  record Keyed(Map<Point, String> names) {}

  record Sorted(TreeSet<String> names) {}

  record Attributes(Map<String, Object> all) {}

  record Box<T>(T content) {}

  record Boxes(Box<Point> typed, Box<?> untyped) {}

  @JsonAutoDetect(fieldVisibility = Visibility.NONE)
  static final class Invisible {
    private int secret;
  }

  static final class NoConstructor {
    private final int sum;

    NoConstructor(int a, int b) {
      sum = a + b;
    }

    NoConstructor(String a, String b) {
      this(a.length(), b.length());
    }
  }

  static final class Dice extends Random {}

  static final class Labelled extends ArrayList<String> {
    private int label;

    Labelled() {}

    Labelled(int label) {
      this.label = label;
    }
  }

  static class Base {}

  static final class Derived extends Base {}

  static final class Cycle {
    private final List<Cycle> next = new ArrayList<>(List.of(this));
  }

  record Doubling(int n) {
    Doubling {
      n *= 2;
    }
  }

  @JsonSerialize(using = ToStringSerializer.class)
  record OneWay(int a, int b) {}

  sealed interface Half {}

  static non-sealed class Gap implements Half {}

  static final class Beyond extends Gap {}

  record Later(
      List<Doubling> list,
      Map<String, Base> map,
      Optional<NoConstructor> optional,
      Set<OneWay> set,
      Half half) {}

  record Counted(List<Point> points) {
    static final AtomicInteger made = new AtomicInteger();

    Counted {
      made.incrementAndGet();
    }
  }

  static Stream<Arguments> unreadable() {
    Supplier<String> lambda = () -> "";
    return Stream.of(
        arguments(new HoldsInterface(new Point(1)), "field 'shape'", "sealed interface"),
        arguments(new HoldsObject(new Point(1)), "field 'anything'", "@JsonTypeInfo"),
        arguments(new HoldsObject(1L), "Long reads back as a java.lang.Integer", "concrete class"),
        arguments(new HoldsFunction(lambda), "field 'next'", "function cannot be stored"),
        arguments(new HoldsRandom(new Random(1)), "java.util.Random", "plain data"),
        arguments(new Dice(), "Dice has state", "transient"),
        arguments(new Labelled(7), "field 'label'", "transient"),
        arguments(new Keyed(Map.of()), "Point", "as keys"),
        arguments(new Sorted(new TreeSet<>(Comparator.reverseOrder())), "'names'", "comparator"),
        arguments(new Invisible(), "field 'secret'", "transient"),
        arguments(new NoConstructor(1, 2), "Cannot construct", "@JsonCreator"),
        arguments(new Cycle(), "field 'next[0].next[0]", "Break the cycle"),
        arguments(new Doubling(1), "field 'n'", "another value"),
        arguments(lambda, "lambda", "Use a record"),
        arguments(new Open() {}, "anonymous", "Use a record"),
        arguments(List.of(1), "collection", "Put it in a record"),
        arguments(Set.of(), "collection", "Put it in a record"),
        arguments(Map.of(1, 2), "collection", "Put it in a record"),
        arguments(new IllegalStateException(), "exception", "Keep its text"));
  }

  @ParameterizedTest
  @MethodSource("unreadable")
  void isRefusedEachTimeWithClassCauseAndRemedy(Object value, String cause, String remedy) {
    String[] expected = {value.getClass().getName(), cause, remedy};
    assertThatThrownBy(() -> test.codec.verify(value))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(expected);
    assertThatThrownBy(() -> test.codec.encode(value))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(expected);
  }

  static Stream<Arguments> metLater() {
    return Stream.of(
        arguments(
            new Later(List.of(new Doubling(1)), null, Optional.empty(), null, null), "list[0].n"),
        arguments(
            new Later(null, Map.of("k", new Derived()), Optional.empty(), null, null), "map[]"),
        arguments(
            new Later(null, null, Optional.of(new NoConstructor(1, 2)), null, null), "optional"),
        arguments(
            new Later(null, null, Optional.empty(), Set.of(new OneWay(1, 2)), null), "set[0]"),
        arguments(new Later(null, null, Optional.empty(), null, new Beyond()), "half"));
  }

  @ParameterizedTest
  @MethodSource("metLater")
  void aClassThatFirstAppearsInsideAProvenOneIsRefused(Later value, String field) {
    test.codec.encode(
        new Later(List.of(), Map.of("k", new Base()), Optional.empty(), Set.of(), new Gap()));
    assertThatThrownBy(() -> test.codec.encode(value))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("field '" + field + "'");
  }

  @Test
  void aClassProvenInOneFieldIsStillRefusedInAnother() {
    test.codec.encode(new Point(1));
    test.codec.encode(new Boxes(new Box<>(new Point(1)), new Box<>("text")));
    assertThatThrownBy(() -> test.codec.encode(new Boxes(null, new Box<>(new Point(1)))))
        .hasMessageContaining("field 'untyped.content'");
  }

  @Test
  void aCollectionThatFirstAppearsInAnUntypedPlaceIsRefused() {
    test.codec.encode(new Attributes(Map.of("a", "text")));
    assertThatThrownBy(() -> test.codec.encode(new Attributes(Map.of("a", Set.of("text")))))
        .hasMessageContainingAll("field 'all[]'", "reads back as");
  }

  @Test
  void aReplyIsVerifiedByItsContent() {
    test.codec.verify(StatusReply.success("fine"));
    assertThatThrownBy(() -> test.codec.verify(StatusReply.success(new Doubling(1))))
        .hasMessageContaining("Doubling");
  }

  @Test
  void readsBackOnlyWhenSomethingIsNew() {
    Counted empty = new Counted(List.of());
    Counted full = new Counted(List.of(new Point(1), new Point(2)));
    List<Integer> reads = new ArrayList<>();
    for (Counted value : List.of(empty, empty, full, full, empty)) {
      Counted.made.set(0);
      test.codec.encode(value);
      reads.add(Counted.made.get());
    }
    assertThat(reads).containsExactly(1, 0, 1, 0, 0);
  }
}
