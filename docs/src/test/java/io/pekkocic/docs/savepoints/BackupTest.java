package io.pekkocic.docs.savepoints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.CheckpointStore;
import io.pekkocic.Checkpointed;
import io.pekkocic.CopyOptions;
import io.pekkocic.Member;
import io.pekkocic.testkit.TestStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class BackupTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final String FROM_BACKUP = "pekko.cic.store.plugin = backup-store";

  @TempDir private Path directory;
  private final TestStore disk = new TestStore();
  private ActorTestKit kit;

  record Add(long amount, ActorRef<Long> replyTo) {}

  static CompletionStage<Done> backUp(ActorSystem<?> system) {
    CheckpointStore store = CheckpointStore.get(system);
    return CheckpointGroup.get(system)
        .savepoint("backup")
        .thenCompose(
            line -> store.copyTo("backup-store", CopyOptions.defaults().withLine("backup")))
        .thenCompose(line -> store.deleteSavepoint("backup"));
  }

  @AfterEach
  void stop() {
    kit.shutdownTestKit();
    disk.close();
  }

  @Test
  void aBackupOfARunningGroupStarts() {
    restart("");
    ActorRef<Add> counter = counter("a");
    add(counter, 2);
    await(backUp(kit.system()));
    add(counter, 3);

    assertThatThrownBy(() -> await(backUp(kit.system())))
        .cause()
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("already holds");
    restart(FROM_BACKUP);
    assertThat(add(counter("a"), 0)).isEqualTo(2);
  }

  @Test
  void aGroupGoesBackOnceAndCanReturn() {
    restart("");
    ActorRef<Add> counter = counter("a");
    add(counter, 2);
    await(CheckpointGroup.get(kit.system()).savepoint("good"));
    add(counter, 100);

    restart("pekko.cic.recovery.line = good");
    assertThat(add(counter("a"), 1)).isEqualTo(3);
    restart("pekko.cic.recovery.line = good");
    assertThat(add(counter("a"), 1)).isEqualTo(4);

    CheckpointStore store = CheckpointStore.get(kit.system());
    CheckpointStore.Line leftBehind =
        await(store.lines()).stream()
            .filter(line -> line.savepoint().orElse("").startsWith("left-behind-"))
            .findAny()
            .orElseThrow();
    await(store.savepoint("not so bad", Long.toString(leftBehind.number())));
    restart("pekko.cic.recovery.line = \"not so bad\"");
    assertThat(add(counter("a"), 0)).isEqualTo(102);
  }

  @Test
  void aCopyIsEditedWithNoGroupRunning() {
    restart("");
    add(counter("a"), 1);
    add(counter("b"), 2);
    restart("");
    CheckpointStore store = CheckpointStore.get(kit.system());
    CopyOptions edits =
        CopyOptions.defaults()
            .withState("a", "40")
            .withRenamed("a", "c")
            .withoutMessagesTo("a")
            .withoutMember("b");

    long line = await(store.copyTo("backup-store", edits));

    assertThat(await(store.withPlugin("backup-store").lines()))
        .map(CheckpointStore.Line::number)
        .containsExactly(line);
    assertThatThrownBy(() -> await(store.copyTo("no-such-plugin", edits)))
        .cause()
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("no-such-plugin");
    restart(FROM_BACKUP);
    assertThat(await(CheckpointGroup.get(kit.system()).unclaimed())).containsExactly("c");
    assertThat(add(counter("c"), 2)).isEqualTo(42);
  }

  private void restart(String settings) {
    if (kit != null) {
      kit.shutdownTestKit();
    }
    Config config =
        ConfigFactory.parseString(
            """
            pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
            backup-store = ${pekko.cic.file-store} { dir = "backup" }
            """
                + settings);
    kit =
        ActorTestKit.create(
            ConfigFactory.load(
                ConfigFactory.parseMap(Map.of("backup-store.dir", directory.toString()))
                    .withFallback(config)
                    .withFallback(disk.config())));
  }

  private ActorRef<Add> counter(String id) {
    return kit.spawn(Checkpointed.actor(id, Long.class, me -> count(me, me.restored().orElse(0L))));
  }

  private static Behavior<Add> count(Member<Long> me, long total) {
    me.saves(() -> total);
    return Behaviors.receiveMessage(
        add -> {
          me.tellAfterCommit(add.replyTo(), total + add.amount());
          return count(me, total + add.amount());
        });
  }

  private long add(ActorRef<Add> counter, long amount) {
    return await(
        AskPattern.<Add, Long>ask(counter, to -> new Add(amount, to), PATIENCE, kit.scheduler()));
  }

  private static <T> T await(CompletionStage<T> stage) {
    return stage.toCompletableFuture().join();
  }
}
