package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShutdownCleanUpTest {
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
}
