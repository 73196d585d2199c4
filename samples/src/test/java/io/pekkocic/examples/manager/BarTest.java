package io.pekkocic.examples.manager;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pekkocic.Checkpointed;
import io.pekkocic.examples.manager.Bar.Books;
import io.pekkocic.examples.manager.Bar.Order;
import io.pekkocic.examples.manager.Bar.Pay;
import io.pekkocic.testkit.CheckpointTestKit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class BarTest {
  private static final int GUESTS = 12;

  @RegisterExtension
  final CheckpointTestKit kit =
      CheckpointTestKit.create(
          """
          pekko.cic.checkpoint.messages = 10
          pekko.actor.testkit.typed.single-expect-default = 30s
          pekko.log-dead-letters = off
          """);

  @Test
  void whatWasOpenedOrPaidAfterTheLineIsUndone() {
    ActorRef<Bar.Command> bar = kit.spawn(Bar.create());
    bar.tell(new Order("early", 300));
    kit.commit();
    kit.store().stallWrites();
    bar.tell(new Pay("early"));
    bar.tell(new Order("late", 50));
    bar.tell(new Order("later", 70));
    awaitBooks(bar, new Books(3, 2, 300));

    kit.crash();
    kit.store().heal();
    bar = kit.spawn(Bar.create());

    awaitBooks(bar, new Books(1, 1, 0));
    bar.tell(new Order("early", 1));
    bar.tell(new Pay("early"));
    awaitBooks(bar, new Books(1, 0, 301));
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void everyOrderIsPaidOnceAndNoTabIsLeftThroughCrashes(long seed) {
    List<Bar.Command> evening = evening(new Random(seed));
    for (int upTo = 200; upTo < evening.size(); upTo += 200) {
      ActorRef<Bar.Command> bar = kit.spawn(Bar.create());
      kit.spawn(crowd(evening, bar)).tell(upTo);
      kit.commit();
      if (upTo % 400 == 0) {
        // This line comes after the bar has handled its orders, so it holds tabs.
        bar.tell(new Bar.GetBooks(kit.probe(Books.class).ref()));
        kit.commit();
      }
      assertThat(kit.history()).hasNoUselessCheckpoints();
      kit.crash();
    }

    ActorRef<Bar.Command> bar = kit.spawn(Bar.create());
    kit.spawn(crowd(evening, bar)).tell(evening.size());

    awaitBooks(bar, booksAfter(evening));
    assertThat(kit.group().status().lastRecovery().orElseThrow().members()).isGreaterThan(2);
    kit.shutdown();
    kit.commit();
    assertThat(kit.group().unclaimed().toCompletableFuture().join())
        .containsExactly("bar", "crowd");
  }

  private static List<Bar.Command> evening(Random random) {
    List<Bar.Command> commands = new ArrayList<>();
    for (int i = 0; i < 900; i++) {
      String guest = "guest " + random.nextInt(GUESTS);
      commands.add(random.nextInt(5) == 0 ? new Pay(guest) : new Order(guest, random.nextInt(900)));
    }
    IntStream.range(0, GUESTS).forEach(guest -> commands.add(new Pay("guest " + guest)));
    return commands;
  }

  private static Books booksAfter(List<Bar.Command> evening) {
    Set<String> present = new HashSet<>();
    long opened = 0;
    long till = 0;
    for (Bar.Command command : evening) {
      if (command instanceof Order order) {
        opened += present.add(order.guest()) ? 1 : 0;
        till += order.cents();
      } else if (command instanceof Pay pay) {
        present.remove(pay.guest());
      }
    }
    return new Books(opened, 0, till);
  }

  /** A member, so that what it has sent is neither lost nor repeated. */
  private static Behavior<Integer> crowd(List<Bar.Command> evening, ActorRef<Bar.Command> bar) {
    return Checkpointed.member(
        "crowd",
        Integer.class,
        member -> {
          AtomicInteger sent = new AtomicInteger(member.restored().orElse(0));
          member.saves(sent::get);
          return Behaviors.receiveMessage(
              upTo -> {
                evening.subList(sent.getAndSet(upTo), upTo).forEach(bar::tell);
                return Behaviors.same();
              });
        });
  }

  private void awaitBooks(ActorRef<Bar.Command> bar, Books expected) {
    TestProbe<Books> books = kit.probe(Books.class);
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              bar.tell(new Bar.GetBooks(books.ref()));
              assertThat(books.receiveMessage()).isEqualTo(expected);
            });
  }
}
