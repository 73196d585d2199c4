package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.Member;
import io.pekkocic.acceptance.actor.Scripted.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.Effect;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application's own tests, written for plain Pekko, must not notice {@code actor}. */
final class ExistingTestsTest {
  private static final String MAILBOX =
      "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox\n";

  @TempDir Path store;

  private static Run tellNotes(ActorRef<List<String>> replyTo) {
    return new Run(
        self -> {
          Member.of(self.context).tellAfterCommit(replyTo, List.copyOf(self.notes));
          return self;
        });
  }

  private String storeSetting() {
    return "pekko.cic.file-store.dir = "
        + com.typesafe.config.ConfigUtil.quoteString(store.resolve("store").toString())
        + "\n";
  }

  /** Returns the notes of a second actor under the name of one that has been told something. */
  private static List<String> notesOfSuccessor(String config) {
    ActorTestKit kit = ActorTestKit.create(ConfigFactory.parseString(config));
    try {
      TestProbe<List<String>> probe = kit.createTestProbe();
      ActorRef<Object> first = kit.spawn(Scripted.create("a"), "a");
      first.tell("note");
      first.tell(tellNotes(probe.ref()));
      probe.expectMessage(ActorTest.PATIENCE, List.of("note"));
      kit.stop(first);
      kit.spawn(Scripted.create("a"), "a").tell(tellNotes(probe.ref()));
      return probe.receiveMessage(ActorTest.PATIENCE);
    } finally {
      kit.shutdownTestKit();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", MAILBOX})
  void underActorTestKitEachActorStartsAfreshAndNothingIsStored(String config) {
    assertThat(notesOfSuccessor(config)).isEmpty();
    assertThat(Path.of("pekko-cic-store")).doesNotExist();
  }

  @Test
  void aTestThatChoosesAStoreGetsCheckpoints() {
    assertThat(notesOfSuccessor(MAILBOX + storeSetting())).containsExactly("note");
  }

  @Test
  void oneSettingOverridesTheApplicationsStore() {
    assertThat(notesOfSuccessor(MAILBOX + storeSetting() + "pekko.cic.run-plain = on")).isEmpty();
    assertThat(Files.exists(store.resolve("store"))).isFalse();
  }

  @Test
  void behaviorTestKitSeesTheEffects() {
    BehaviorTestKit<Object> kit = BehaviorTestKit.create(Scripted.create("a"));
    TestInbox<List<String>> inbox = TestInbox.create();

    kit.run("note");
    kit.run(
        new Run(
            self -> {
              self.context.spawn(Scripted.create("child"), "child");
              return self;
            }));
    kit.run(tellNotes(inbox.getRef()));

    assertThat(kit.expectEffectClass(Effect.Spawned.class).childName()).isEqualTo("child");
    inbox.expectMessage(List.of("note"));
  }

  @Test
  void theCallingThreadDispatcherHandlesEachMessageAtOnce() {
    ActorTestKit kit = ActorTestKit.create(ConfigFactory.parseString(MAILBOX + storeSetting()));
    try {
      Props props = DispatcherSelector.fromConfig("pekko.test.calling-thread-dispatcher");
      List<Thread> handledOn = new ArrayList<>();

      kit.spawn(Scripted.create("a"), props)
          .tell(
              new Run(
                  self -> {
                    handledOn.add(Thread.currentThread());
                    return self;
                  }));

      assertThat(handledOn).containsExactly(Thread.currentThread());
    } finally {
      kit.shutdownTestKit();
    }
  }
}
