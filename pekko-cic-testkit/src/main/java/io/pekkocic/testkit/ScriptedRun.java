package io.pekkocic.testkit;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.history.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.dispatch.Envelope;

/** Plays a scenario on real actors, through the real mailbox and interceptor. */
public final class ScriptedRun {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Config ONLY_SCRIPTED_CHECKPOINTS =
      ConfigFactory.parseString(
          """
          pekko.cic.checkpoint { interval = off, messages = off }
          pekko.cic.commit.max-lag = off
          pekko.cic.limits.retained-messages = 1000000000
          """);

  private sealed interface Command {}

  private record Send(Named message, ActorRef<Command> to) implements Command {}

  private record TakeCheckpoint() implements Command {}

  private record Sync() implements Command {}

  private record Named(String name) implements Command {}

  private record Count(int handled) {}

  private ScriptedRun() {}

  /**
   * Returns what the actors did, one for each process, under the protocol with this name or class.
   */
  public static History play(Scenario scenario, String protocol) {
    Postman postman = new Postman();
    Config config =
        ONLY_SCRIPTED_CHECKPOINTS.withValue(
            "pekko.cic.protocol", ConfigValueFactory.fromAnyRef(protocol));
    try (CheckpointTestKit kit = new CheckpointTestKit(config, () -> postman)) {
      TestProbe<Command> done = kit.probe(Command.class);
      Map<String, ActorRef<Command>> actors = new HashMap<>();
      for (String process : scenario.processes()) {
        ActorRef<Command> actor =
            kit.spawn(Checkpointed.member(process, Count.class, me -> process(me, done.ref(), 0)));
        actors.put(process, actor);
        sync(actor, done);
      }
      for (Step step : scenario.steps()) {
        ActorRef<Command> actor = Objects.requireNonNull(actors.get(step.process()));
        if (step instanceof Step.Send send) {
          actor.tell(
              new Send(new Named(send.message()), Objects.requireNonNull(actors.get(send.to()))));
        } else if (step instanceof Step.Receive receive) {
          postman.deliver(receive.message());
        } else {
          actor.tell(new TakeCheckpoint());
        }
        sync(actor, done);
      }
      return postman.history(Names.DEFAULT_GROUP, message -> ((Named) message).name());
    }
  }

  private static void sync(ActorRef<Command> actor, TestProbe<Command> done) {
    actor.tell(new Sync());
    done.receiveMessage(PATIENCE);
  }

  private static Behavior<Command> process(Member<Count> me, ActorRef<Command> done, int handled) {
    me.saves(() -> new Count(handled));
    return Behaviors.receiveMessage(
        command -> {
          if (command instanceof Send send) {
            send.to().tell(send.message());
          } else if (command instanceof TakeCheckpoint) {
            me.checkpoint();
          } else if (command instanceof Sync) {
            done.tell(command);
          }
          return process(me, done, handled + 1);
        });
  }

  /** Keeps each stamped message until the scenario says that it arrives. */
  private static final class Postman extends Recorder {
    private final Map<String, Runnable> withheld = new ConcurrentHashMap<>();

    @Override
    public boolean withholds(Letter letter, Endpoint receiver) {
      Named message = (Named) ((Envelope) letter.content()).message();
      withheld.put(message.name(), () -> receiver.deliver(letter));
      return true;
    }

    void deliver(String message) {
      Objects.requireNonNull(withheld.remove(message)).run();
    }
  }
}
