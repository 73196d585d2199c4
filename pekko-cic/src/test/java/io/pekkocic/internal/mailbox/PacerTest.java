package io.pekkocic.internal.mailbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PacerTest {
  private static final long HOUR = 3_600_000 * Clock.MILLISECOND;

  @Test
  void countsFromTheLastCheckpoint() {
    Pacer pacer = pacer("checkpoint.messages = 5");
    pacer.checkpointed(false, 100);

    assertThat(checkpoints(pacer, 100, 3)).containsExactly(105, 110, 115);
  }

  @Test
  void aForcedCheckpointRestartsTheCountUnlessToldOtherwise() {
    Pacer restarting = pacer("checkpoint.messages = 5");
    Pacer steady = pacer("checkpoint { messages = 5, forced-restarts-timer = off }");

    restarting.checkpointed(true, 3);
    steady.checkpointed(true, 3);

    assertThat(dueAfter(restarting, 3)).isEqualTo(8);
    assertThat(dueAfter(steady, 3)).isEqualTo(5);
  }

  @Test
  void afterAFailureTheGapsDoubleUpToTheUsualOne() {
    Pacer pacer = pacer("checkpoint.messages = 6");
    pacer.checkpointed(false, 500);

    pacer.beCautious(20);
    pacer.checkpointed(false, 20);

    assertThat(checkpoints(pacer, 20, 5)).containsExactly(21, 23, 27, 33, 39);
  }

  @Test
  void theAutomaticCountGrowsWithTheState() {
    Pacer pacer = pacer("checkpoint.messages = auto");
    pacer.stateMeasures(4_000);
    pacer.checkpointed(false, 0);
    pacer.timing(Clock.now() - HOUR);

    assertThat(dueAfter(pacer, 0)).isEqualTo(3_000);
  }

  @Test
  void aFastMemberPutsItsCheckpointOffButNotPastAQuarterOfTheLimit() {
    Pacer pacer = pacer("limits.retained-messages = 22000");
    // An interval that begins in an hour is always too young.
    pacer.timing(Clock.now() + HOUR);

    assertThat(dueAfter(pacer, 0)).isEqualTo(5_000);
  }

  private static long[] checkpoints(Pacer pacer, long from, int count) {
    long[] indexes = new long[count];
    for (int i = 0; i < count; i++) {
      indexes[i] = dueAfter(pacer, i == 0 ? from : indexes[i - 1]);
      pacer.checkpointed(false, indexes[i]);
    }
    return indexes;
  }

  private static long dueAfter(Pacer pacer, long from) {
    return LongStream.range(from + 1, 100_000).filter(pacer::handledUpTo).findFirst().orElseThrow();
  }

  private static Pacer pacer(String settings) {
    var config = ConfigFactory.load(ConfigFactory.parseString("pekko.cic {" + settings + "}"));
    return new Pacer(
        GroupSettings.of(config, "default", PacerTest.class.getClassLoader()),
        new Options("default", null, null, null),
        Clock::now);
  }
}
