package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.MemberOptions;
import io.pekkocic.Saved;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.pekko.actor.AbstractActorWithStash;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.junit.jupiter.api.Test;

/** Clients take tickets from a desk that stashes and becomes, while actors fail and crash. */
final class ChaosTest extends ClassicTest {
  private static final int CLIENTS = 4;
  private static final int TICKETS_EACH = Boolean.getBoolean("pekkocic.long") ? 2_000 : 150;

  private record Take() {}

  private record Printed() {}

  private record Pause() {}

  private static final class Desk extends AbstractActorWithStash {
    @Saved int last;

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(Run.class, run -> run.script().accept(this))
          .match(
              Take.class,
              take -> {
                getSelf().tell(new Printed(), getSelf());
                getContext().become(printing(getSender(), ++last), false);
              })
          .build();
    }

    private Receive printing(ActorRef client, int ticket) {
      return receiveBuilder()
          .match(Run.class, run -> run.script().accept(this))
          .match(Take.class, take -> stash())
          .match(
              Printed.class,
              printed -> {
                client.tell(ticket, getSelf());
                getContext().unbecome();
                unstashAll();
              })
          .build();
    }
  }

  private static final class Client extends AbstractActorWithTimers {
    private final ActorRef desk;
    @Saved int left = TICKETS_EACH;

    Client(ActorRef desk) {
      this.desk = desk;
      desk.tell(new Take(), getSelf());
    }

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(Run.class, run -> run.script().accept(this))
          .match(Pause.class, pause -> desk.tell(new Take(), getSelf()))
          .match(
              Integer.class,
              ticket -> {
                getContext().getParent().tell(ticket.toString(), getSelf());
                if (--left == 0) {
                  getContext().stop(getSelf());
                } else {
                  getTimers().startSingleTimer("pause", new Pause(), Duration.ofMillis(1));
                }
              })
          .build();
    }
  }

  @Test
  void eachTicketIsHandedOutOnceAndEachClientEndsOnce() {
    long seed = Long.getLong("pekkocic.seed", 1);
    System.out.println("Classic chaos with seed " + seed);
    Random random = new Random(seed);
    MemberOptions often = MemberOptions.defaults().withCheckpointMessages(7);
    onStart(
        "a",
        self -> {
          ActorRef desk =
              self.spawn("desk", Checkpointed.props(often, Props.create(Desk.class, Desk::new)));
          for (int i = 0; i < CLIENTS; i++) {
            Props client =
                Checkpointed.props(often, Props.create(Client.class, () -> new Client(desk)));
            self.getContext().watch(self.spawn("client" + i, client));
          }
        });
    spawn("a");
    List<String> expected = new ArrayList<>();
    java.util.stream.IntStream.rangeClosed(1, CLIENTS * TICKETS_EACH)
        .forEach(ticket -> expected.add(String.valueOf(ticket)));
    java.util.stream.IntStream.range(0, CLIENTS).forEach(i -> expected.add("ended client" + i));

    for (int done = 0; done < expected.size(); done = notes("a").size()) {
      int next = Math.min(expected.size(), done + 1 + random.nextInt(20));
      eventually(() -> assertThat(notes("a").size()).isGreaterThanOrEqualTo(next));
      switch (random.nextInt(10)) {
        case 0 -> crash();
        case 1, 2, 3 -> commit();
        case 4 -> fail(actor("a"));
        case 5, 6 -> fail(ref("a", "desk"));
        default -> fail(ref("a", "client" + random.nextInt(CLIENTS)));
      }
    }

    eventually(() -> assertThat(notes("a")).containsExactlyInAnyOrderElementsOf(expected));
  }

  private static void fail(ActorRef actor) {
    tell(
        actor,
        once(
            self -> {
              throw new IllegalStateException("on purpose");
            }));
  }
}
