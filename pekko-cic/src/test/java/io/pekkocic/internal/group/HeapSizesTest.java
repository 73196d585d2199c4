package io.pekkocic.internal.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.line.Letter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;

final class HeapSizesTest {
  private static final int LARGE = 100_000;

  private record Box(Object content) {}

  private final HeapSizes sizes = new HeapSizes();

  @Test
  void aSmallMessageIsSmall() {
    assertThat(sizes.of(new Box(42L))).isBetween(32L, 200L);
  }

  @Test
  void aPayloadIsFoundWhateverHoldsIt() {
    byte[] captured = new byte[LARGE];
    Supplier<Object> lambda = () -> captured;
    List<Object> payloads =
        List.of(
            new byte[LARGE],
            new long[LARGE / 8],
            "x".repeat(LARGE),
            ByteBuffer.allocate(LARGE),
            ByteString.fromArray(new byte[LARGE]),
            Optional.of(new byte[LARGE]),
            Map.of("key", new byte[LARGE]),
            new Object[] {new byte[LARGE]},
            Stream.generate(() -> new byte[LARGE / 100]).limit(100).toList(),
            lambda);
    assertThat(payloads)
        .allSatisfy(it -> assertThat(sizes.of(new Box(it))).isBetween(100_000L, 110_000L));
  }

  @Test
  void aBroadcastCountsOnce() {
    byte[] shared = new byte[LARGE];
    assertThat(sizes.of(new Box(shared))).isGreaterThan(LARGE);
    assertThat(sizes.of(new Box(shared))).isLessThan(200);
  }

  @Test
  void whatLivesOnAnywayDoesNotCount() {
    assertThat(sizes.of(new Box(new Letter(new byte[LARGE], null, null)))).isLessThan(200);
  }

  @Test
  void theWalkEndsInACycleAndInALongChain() {
    Object[] cycle = new Object[1];
    cycle[0] = cycle;
    Object chain = "end";
    for (int i = 0; i < LARGE; i++) {
      chain = new Box(chain);
    }
    assertThat(sizes.of(cycle)).isPositive();
    assertThat(sizes.of(chain)).isPositive();
  }
}
