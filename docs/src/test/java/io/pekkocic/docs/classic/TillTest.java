package io.pekkocic.docs.classic;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.pattern.Patterns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class TillTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  private static ActorRef start(ActorTestKit actors) {
    ExtendedActorSystem system = (ExtendedActorSystem) actors.system().classicSystem();
    return system.systemActorOf(Till.props(), "till");
  }

  private static Object sell(ActorRef till, long cents) {
    return Patterns.ask(till, new Till.Sale(cents), Duration.ofSeconds(30))
        .toCompletableFuture()
        .join();
  }

  @Test
  void anAnsweredSaleSurvivesACrash() {
    assertThat(sell(start(kit.actors()), 100)).isEqualTo(100L);

    ActorRef till = kit.crashAndRecover(TillTest::start);

    assertThat(sell(till, 20)).isEqualTo(120L);
  }
}
