package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.internal.store.layers.StoreExecutors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShutdownCleanUpTest {
  @RegisterExtension final Warnings warnings = new Warnings();

  private static Behavior<Long> adder() {
    return Checkpointed.member(
        "adder",
        Long.class,
        member -> {
          AtomicLong sum = new AtomicLong();
          member.saves(sum::get);
          return Behaviors.receiveMessage(
              number -> {
                sum.addAndGet(number);
                return Behaviors.same();
              });
        });
  }

  @Test
  void aCleanStopLeavesOnlyTheKeptLines(@TempDir Path dir) throws IOException {
    ActorTestKit kit =
        ActorTestKit.create(
            ConfigFactory.parseMap(
                Map.of(
                    "pekko.actor.typed.default-mailbox.mailbox-type",
                    "io.pekkocic.StampingMailbox",
                    "pekko.cic.file-store.dir",
                    dir.toString())));
    try {
      ActorRef<Long> adder = kit.spawn(adder());
      for (long number = 1; number <= 10; number++) {
        adder.tell(number);
        CheckpointGroup.get(kit.system()).commit().toCompletableFuture().join();
      }
    } finally {
      kit.shutdownTestKit();
    }

    try (Stream<Path> files = Files.list(dir)) {
      assertThat(files.filter(file -> file.getFileName().toString().contains("-lines.")))
          .hasSize(2);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 0"})
  void aFailedCleanUpIsReportedUnlessTheStoreWasClosedUnderIt(boolean closed, int expected)
      throws IOException {
    FaultySnapshots snapshots = new FaultySnapshots(new MemorySnapshots());
    List<Runnable> background = new ArrayList<>();
    LineStore store =
        new TestGroup(snapshots)
            .loaded(new StoreExecutors(Runnable::run, background::add), TestGroup.TINY);
    store.commit(Model.states(0, 1, 10, new Random(1)));
    if (closed) {
      // As a keeper that is stopped does: it closes the store, and waits for nothing.
      Thread.currentThread().interrupt();
      store.close();
      assertThat(Thread.interrupted()).isTrue();
    }

    snapshots.fates = operation -> FaultySnapshots.Fate.LOST;
    background.forEach(Runnable::run);

    assertThat(warnings.take()).hasSize(expected);
  }
}
