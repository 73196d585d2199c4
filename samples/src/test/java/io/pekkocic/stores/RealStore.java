package io.pekkocic.stores;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import io.pekkocic.testkit.StoreConformance;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** What each store in the manual's table has to pass. {@code -Dseed=N} gives other moments. */
abstract class RealStore {
  static final boolean LONG = Boolean.getBoolean("pekkocic.long");
  static final long SEED = Long.getLong("seed", 1);

  final Random random = new Random(SEED);

  @TempDir Path scratch;

  /** Returns the settings of a store that holds no ledger. */
  abstract Config emptyStore() throws Exception;

  @TestFactory
  Stream<DynamicTest> conforms() throws Exception {
    return StoreConformance.tests(emptyStore());
  }

  @Test
  void aKillLosesNoAcknowledgedReply() throws Exception {
    Config store = emptyStore();
    int kills = LONG ? 10 : 1;
    Map<Integer, Long> acknowledged = new HashMap<>();
    for (int life = 0; life <= kills; life++) {
      LedgerJvm jvm = new LedgerJvm(store, scratch);
      try (jvm) {
        assertNoneLost(acknowledged, jvm.start(life));
        if (life < kills) {
          jvm.awaitAcknowledgement(life);
          awaitRandomMoment();
        }
      }
      acknowledged.putAll(jvm.acknowledged());
    }
    assertThat(acknowledged).hasSizeGreaterThanOrEqualTo(kills);
  }

  final void awaitRandomMoment() throws InterruptedException {
    Thread.sleep(random.nextInt(400));
  }

  static void assertNoneLost(Map<Integer, Long> acknowledged, Map<Integer, Long> found) {
    acknowledged.forEach(
        (life, count) ->
            assertThat(found.getOrDefault(life, 0L))
                .as("the count of life %d, with -Dseed=%d", life, SEED)
                .isGreaterThanOrEqualTo(count));
  }
}
