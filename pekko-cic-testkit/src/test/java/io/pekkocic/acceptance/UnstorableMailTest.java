package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.MemberOptions;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Style;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Messages between members that cannot be written to the store, or read from it. */
final class UnstorableMailTest extends LiveTest {
  private static final String LONG = "x".repeat(2_000);

  /** Stands for a class that has changed so that it refuses what was stored. */
  record Order(String item) {
    static volatile boolean picky;

    Order {
      if (picky && item.equals("old")) {
        throw new IllegalArgumentException("no longer sold");
      }
    }
  }

  @AfterEach
  void mendTheClass() {
    Order.picky = false;
  }

  private ActorRef<Command> sendToBusyMember(Style style, Consumer<Hold> meanwhile) {
    kit.configure("pekko.cic.limits.message-size = 1KiB");
    ActorRef<Command> a = spawn(Notebook.named("a").as(style));
    ActorRef<Command> b = spawnOnOneThread(Notebook.named("b").as(style));
    Hold busy = occupyOneThread();
    send(a, b, "1", LONG, "2");
    kit.commit();
    assertThat(awaitSetAside())
        .returns(Optional.of("a"), SetAsideMessage::sender)
        .returns("b", SetAsideMessage::receiver);
    logs.await("\"a\"", "\"b\"", "message-size allows 1024");
    meanwhile.accept(busy);
    busy.release();
    return b;
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void commitsGoOnAndALiveReceiverStillGetsItInOrder(Style style) {
    ActorRef<Command> b = sendToBusyMember(style, busy -> {});

    assertThat(notes(b)).containsExactly("1", LONG, "2");
    kit.commit();
    assertThat(setAside()).isEmpty();
    kit.crash();
    assertThat(setAside()).isEmpty();
    assertThat(notes(spawn("b"))).containsExactly("1", LONG, "2");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void afterACrashItIsSetAsideWholeAndTheRestIsDelivered(Style style) {
    sendToBusyMember(style, busy -> kit.store().stallWrites());
    String id = setAside().get(0).id();
    kit.crash();
    kit.store().heal();
    assertThat(notes(spawn("b"))).containsExactly("1", "2");
    kit.shutdown();

    ActorRef<Command> b = spawn("b");
    result(kit.group().retrySetAside(id));
    assertThat(notes(b)).containsExactly("1", "2", LONG);
  }

  @Test
  void oneThatIsDroppedIsNeverDelivered() {
    ActorRef<Command> b =
        sendToBusyMember(
            Style.MEMBER, busy -> result(kit.group().dropSetAside(setAside().get(0).id())));

    assertThat(notes(b)).containsExactly("1", "2");
    kit.crash();
    assertThat(notes(spawn("b"))).containsExactly("1", "2");
    assertThat(setAside()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void oneThatCanNoLongerBeReadWaitsForItsClassToBeMended(Style style) {
    ActorRef<Order> stopped = kit.spawn(shop(style, kit.probe(String.class).ref()));
    stopped.tell(new Order("first"));
    kit.commit();
    kit.actors().stop(stopped);
    run(spawn("a"), self -> Stream.of("old", "new").map(Order::new).forEach(stopped::tell));
    kit.shutdown();
    Order.picky = true;

    TestProbe<String> sold = kit.probe(String.class);
    kit.spawn(shop(style, sold.ref()));
    sold.expectMessage(PATIENCE, "new");
    logs.await("cannot be read, and is set aside", "no longer sold");
    kit.shutdown();
    Order.picky = false;

    sold = kit.probe(String.class);
    kit.spawn(shop(style, sold.ref()));
    result(kit.group().retrySetAside(awaitSetAside().id()));
    sold.expectMessage(PATIENCE, "old");
  }

  private static Behavior<Order> shop(Style style, ActorRef<String> sold) {
    return style.of(
        "shop",
        String.class,
        MemberOptions.defaults(),
        member -> {
          member.saves(() -> "open");
          return Behaviors.receiveMessage(
              order -> {
                sold.tell(order.item());
                return Behaviors.same();
              });
        });
  }
}
