package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.LoggingTestKit;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;

/** What cannot come back behaving the same, and what the lenient methods make of it. */
@SuppressWarnings({"UnusedVariable", "ClassCanBeStatic"}) // The codec reads the fields.
class RefusalTest {
  @RegisterExtension
  static final TestSystem test = new TestSystem("pekko.actor.allow-java-serialization = on");

  record Holder(Object held) {}

  record Ranking(Map<String, Integer> scores) {}

  @JsonAutoDetect(fieldVisibility = Visibility.NONE)
  static final class Invisible {
    private int secret;
  }

  static final class Dice extends Random {}

  static final class Counting extends ArrayList<String> {
    private int added;

    @Override
    public boolean add(String element) {
      added++;
      return super.add(element);
    }
  }

  final class Inner {
    Object outer() {
      return RefusalTest.this;
    }
  }

  record Doubling(int n) {
    Doubling {
      n *= 2;
    }
  }

  record AtMostOne(List<String> all) {
    AtMostOne {
      Objects.checkIndex(all.size(), 2);
    }
  }

  record Copying(List<String> all) {
    Copying {
      all = new ArrayList<>(all);
    }
  }

  @JsonSerialize(using = ToStringSerializer.class)
  record OneWay(int a, int b) {}

  record Annotated(@JsonFormat Map<String, Object> all) {}

  static final class Registry {
    static final Registry INSTANCE = new Registry();
    private int count;

    private Registry() {}
  }

  static final class Lazy {
    private static Lazy instance = new Lazy();

    private Lazy() {}
  }

  @SuppressWarnings("IdentityHashMapUsage") // One is built only to be refused.
  static Stream<Arguments> unstorable() {
    Supplier<String> lambda = () -> "";
    AtMostOne grown = new AtMostOne(new ArrayList<>());
    grown.all().addAll(List.of("a", "b"));
    Copying copying = new Copying(List.of());
    Holder cycle = new Holder(new ArrayList<>());
    add(cycle.held(), cycle);
    List<String> key = new ArrayList<>();
    Set<Object> stale = new HashSet<>(Set.of(key));
    key.add("changed");
    Map<String, Object> shared = new HashMap<>();
    return Stream.of(
        arguments(lambda, "lambda", "Use a record"),
        arguments(new Object() {}, "anonymous", "Use a record"),
        arguments(new TreeSet<>(Comparator.comparing(String::length)), "comparator()", "an enum"),
        arguments(new Random(1), "java.util.Random", "plain data"),
        arguments(new Dice(), "Dice has state", "transient"),
        arguments(new Counting(), "cannot be filled", "in a field"),
        arguments(new RefusalTest().new Inner(), "inner class", "static"),
        arguments(new Invisible(), "field 'secret'", "@JsonAutoDetect"),
        arguments(new OneWay(1, 2), "OneWay", "@JsonSerialize"),
        arguments(new Doubling(1), "another value", "static factory"),
        arguments(grown, "refuses what the record now holds", "plain class"),
        arguments(List.of(copying, copying.all()), "copies it", "plain class"),
        arguments(cycle, "leads back to a record", "Break the cycle"),
        arguments(stale, "keys has changed", "add it again"),
        arguments(new HashMap<>().keySet(), "KeySet", "Copy it"),
        arguments(new IdentityHashMap<>(Map.of("a", 1)), "identity", "HashMap"),
        arguments(new Annotated(new TreeMap<>()), "TreeMap reads back as", "@JsonFormat"),
        arguments(new Annotated(Map.of("n", 1L)), "Long reads back as", "@JsonFormat"),
        arguments(List.of(new Annotated(shared), shared), "two places", "annotations"),
        arguments(Registry.INSTANCE, "singleton", "final"),
        arguments(Lazy.instance, "singleton", "final"),
        arguments(LoggerFactory.getLogger("any"), "running system", "transient"));
  }

  @SuppressWarnings("unchecked")
  private static void add(Object list, Object element) {
    ((List<Object>) list).add(element);
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("unstorable")
  void isRefusedAfterAHarmlessValueWithClassFieldCauseAndRemedy(
      Object held, String cause, String remedy) {
    test.codec.encodeStrictly(new Holder("harmless"));
    assertThatThrownBy(() -> test.codec.encodeStrictly(new Holder(held)))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(Holder.class.getName(), "field 'held", cause, remedy);
    assertThatThrownBy(() -> new Codec(test.system()).verifyStrictly(held))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(cause, remedy);
  }

  @Test
  void whatJacksonCannotStoreEitherIsRefusedLenientlyToo() {
    Supplier<String> lambda = () -> "";
    for (Object value : List.of(lambda, new Holder(new Random(1)), new Doubling(1))) {
      assertThatThrownBy(() -> test.codec.verify(value)).isInstanceOf(CheckpointException.class);
    }
  }

  @Test
  void whatJacksonAltersIsStoredLenientlyAndLoggedOnce() {
    Ranking ranking = new Ranking(new TreeMap<>(Comparator.comparing(String::length)));
    ranking.scores().put("ann", 1);
    Object copy =
        LoggingTestKit.error("field 'scores.comparator()'")
            .withLoggerName("io.pekkocic")
            .withOccurrences(1)
            .expect(
                test.system(),
                () -> {
                  test.codec.encode(ranking);
                  return test.roundTrip(ranking);
                });
    assertThat(copy).isEqualTo(new Ranking(Map.of("ann", 1)));
  }

  @Test
  void aReplyIsVerifiedByItsContent() {
    test.codec.verifyStrictly(StatusReply.success("fine"));
    assertThatThrownBy(() -> test.codec.verifyStrictly(StatusReply.success(new Doubling(1))))
        .hasMessageContaining("Doubling");
  }

  @Test
  void aChainTooLongToReadIsNotWritten() {
    Object chain = "end";
    for (int i = 0; i <= DeepStack.DEEPEST; i++) {
      chain = new Holder(chain);
    }
    Object tooLong = chain;
    assertThatThrownBy(() -> test.codec.encodeStrictly(tooLong))
        .hasMessageContainingAll("objects deep", "in a list");
  }
}
