package io.pekkocic.testkit.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import io.pekkocic.testkit.CheckpointTestKit;
import io.pekkocic.testkit.CrashScenario;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The sweep takes classic members as it does typed ones. */
final class ClassicActorsTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  static final class Counter extends AbstractActorWithTimers {
    @Saved private int marked;
    private int unmarked;

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .matchEquals(
              "later", any -> getTimers().startSingleTimer("key", "count", Duration.ofHours(1)))
          .matchEquals("count", any -> count())
          .matchEquals("marked", any -> getSender().tell(marked, getSelf()))
          .matchEquals("unmarked", any -> getSender().tell(unmarked, getSelf()))
          .build();
    }

    private void count() {
      marked++;
      unmarked++;
    }
  }

  private static Consumer<CrashScenario> countAndAskFor(String field) {
    return run -> {
      ActorRef counter =
          run.actorOf(Checkpointed.props(Props.create(Counter.class, Counter::new)), "counter");
      counter.tell("later", ActorRef.noSender());
      run.timePasses(Duration.ofHours(1));
      counter.tell(field, Adapter.toClassic(run.probe()));
    };
  }

  @Test
  void aMarkedFieldPasses() {
    assertThat(kit.assertSurvivesCrashes(countAndAskFor("marked")).toString())
        .startsWith("3 messages; skipped: {}; ignored: []");
  }

  @Test
  void anUnmarkedFieldIsNamed() {
    assertThatThrownBy(() -> kit.assertSurvivesCrashes(countAndAskFor("unmarked")))
        .hasMessageContainingAll(
            "A crash after message 2, \"count\"", "@Saved private int unmarked;");
  }
}
