package quickstart;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SumTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void addsEachNumberOnceThroughACrash() {
    runUntil(100);
    kit.crash();

    assertThat(runUntil(200)).isEqualTo(new Sum.Total(200, 20_100));
    assertThat(kit.group().status().lastRecovery()).isPresent();
    assertThat(kit.history()).hasNoUselessCheckpoints();
  }

  private Sum.Total runUntil(int count) {
    TestProbe<Sum.Total> listener = kit.probe(Sum.Total.class);
    kit.spawn(Sum.sender(kit.spawn(Sum.adder(listener.ref()), "adder"), 200), "sender");
    Sum.Total total;
    do {
      total = listener.receiveMessage(Duration.ofSeconds(30));
    } while (total.count() < count);
    return total;
  }
}
