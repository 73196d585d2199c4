package io.pekkocic.acceptance;

import static io.pekkocic.acceptance.LiveTest.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.testkit.TestStore;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Messages of 100 kB that the line cannot let go of do not exhaust a heap of 512 MB. */
final class LargeMessagesTest {
  private static final int SIZE = 100_000;
  private static final int COUNT = 6_000;

  @Test
  void moreThanTheHeapHoldsGetsThroughAStalledStoreAndPastAStuckMember(@TempDir Path dir)
      throws Exception {
    Path output = dir.resolve("output");
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName())
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    boolean ended;
    try {
      ended = program.waitFor(4 * PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } finally {
      program.destroyForcibly();
    }

    assertThat(output)
        .content()
        .doesNotContain("OutOfMemoryError")
        .contains(
            "messages, stalled store: all arrived",
            "replies, stalled store: paused, all arrived",
            "messages, stuck member: paused, all arrived",
            "replies, stuck member: paused, all arrived");
    assertThat(ended).isTrue();
  }

  /** Runs the four cases in the small heap, with default settings. */
  static final class Program {
    @SuppressWarnings("ArrayRecordComponent")
    record Parcel(int number, byte[] bytes) {}

    record Nothing() {}

    private final TestStore store = new TestStore();
    private final ActorTestKit actors =
        ActorTestKit.create(
            ConfigFactory.parseString(
                    "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox")
                .withFallback(store.config()));
    private final AtomicInteger handled = new AtomicInteger();
    private final AtomicInteger arrived = new AtomicInteger();
    private volatile ActorRef<Parcel> source;

    public static void main(String[] arguments) throws InterruptedException {
      try {
        for (boolean stuck : List.of(false, true)) {
          new Program().run(false, stuck);
          new Program().run(true, stuck);
        }
      } catch (RuntimeException | AssertionError e) {
        System.out.println(e);
      }
      System.exit(0);
    }

    private void run(boolean asReplies, boolean stuck) throws InterruptedException {
      Hold hold = new Hold();
      ActorRef<Parcel> starter = startMembers(asReplies, stuck ? hold::pass : () -> {});
      if (!stuck) {
        store.stallWrites();
      }
      starter.tell(new Parcel(0, new byte[0]));
      // A stalled store keeps no handled message alive, so only the other cases have to pause.
      int reached = asReplies || stuck ? awaitStandstill() : await(handled, COUNT);
      store.heal();
      hold.release();
      await(arrived, COUNT);
      System.out.printf(
          "%s, %s: %sall arrived%n",
          asReplies ? "replies" : "messages",
          stuck ? "stuck member" : "stalled store",
          reached < COUNT ? "paused, " : "");
      actors.shutdownTestKit();
    }

    /** One parcel at a time is on its way, so all that piles up is the library's doing. */
    private ActorRef<Parcel> startMembers(boolean asReplies, Runnable afterStarting) {
      ActorRef<Parcel> client =
          actors.spawn(
              Behaviors.receiveMessage(
                  parcel -> {
                    arrived.incrementAndGet();
                    return Behaviors.same();
                  }));
      ActorRef<Parcel> sink =
          member(
              "sink",
              (self, parcel) -> {
                handled.incrementAndGet();
                if (asReplies) {
                  self.tellAfterCommit(client, new Parcel(parcel.number(), new byte[SIZE]));
                } else {
                  arrived.incrementAndGet();
                }
                source.tell(new Parcel(parcel.number() + 1, new byte[0]));
              });
      source =
          member(
              "source",
              (self, parcel) -> {
                if (parcel.number() < COUNT) {
                  sink.tell(new Parcel(parcel.number(), new byte[asReplies ? 0 : SIZE]));
                }
              });
      ActorRef<Parcel> starter =
          member(
              "starter",
              (self, parcel) -> {
                source.tell(parcel);
                afterStarting.run();
              });
      LiveTest.result(CheckpointGroup.get(actors.system()).commit());
      return starter;
    }

    private ActorRef<Parcel> member(String id, BiConsumer<Member<Nothing>, Parcel> handler) {
      return actors.spawn(
          Checkpointed.<Parcel, Nothing>member(
              id,
              Nothing.class,
              self -> {
                self.saves(Nothing::new);
                return Behaviors.receiveMessage(
                    parcel -> {
                      handler.accept(self, parcel);
                      return Behaviors.same();
                    });
              }));
    }

    private int awaitStandstill() throws InterruptedException {
      int seen = await(handled, 100);
      for (int before = 0; seen != before; seen = handled.get()) {
        before = seen;
        Thread.sleep(250);
      }
      return seen;
    }

    private static int await(AtomicInteger count, int least) throws InterruptedException {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (count.get() < least) {
        assertThat(deadline - System.nanoTime())
            .as("time left at %s of %d", count, least)
            .isPositive();
        Thread.sleep(5);
      }
      return count.get();
    }
  }
}
