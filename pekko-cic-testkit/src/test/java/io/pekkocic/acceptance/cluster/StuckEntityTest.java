package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.Puppet.cue;
import static io.pekkocic.acceptance.cluster.TestCluster.commit;
import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static io.pekkocic.acceptance.cluster.TestCluster.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.TestStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Messages that are set aside, and stale askers, across a restart of the whole cluster. */
final class StuckEntityTest {
  private static final EntityTypeKey<Question> ORACLE =
      EntityTypeKey.create(Question.class, "oracle");

  record Question(String text, ActorRef<String> replyTo) {}

  record Unanswered(List<Question> questions) {}

  private final TestStore store = new TestStore();
  private final Queue<String> handled = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean mended = new AtomicBoolean();
  private final TestCluster cluster =
      new TestCluster(
          store,
          "pekko.cic.recovery.max-attempts = 2",
          node -> {
            Puppet.init(node, this::act);
            CheckpointedSharding.init(node, Entity.of(ORACLE, entity -> oracle()));
          });

  @AfterEach
  void stop() throws InterruptedException {
    cluster.crash();
    store.close();
  }

  @Test
  void whatIsSetAsideComesBackAndNoOldAnswerReachesANewAsker() throws InterruptedException {
    ActorSystem<Void> first = cluster.add("");
    int port = first.address().getPort().orElseThrow();
    // Pekko numbers all of a node's asks, so some of these get the same name in both runs.
    for (int i = 0; i < 20; i++) {
      var unused = ask(first, "old");
    }
    cue(first, "sender", "send");
    eventually()
        .until(() -> handled.contains("next") && Collections.frequency(handled, "old") >= 20);
    commit(first).join();
    cluster.crash();

    ActorSystem<Void> second = cluster.add("pekko.remote.artery.canonical.port = " + port);
    List<CompletableFuture<String>> answers =
        IntStream.range(0, 20).mapToObj(i -> ask(second, "new")).toList();
    assertThat(ask(second, "answer all").join()).isEqualTo("answer all");
    assertThat(answers).allSatisfy(answer -> assertThat(answer.join()).isEqualTo("new"));

    eventually().until(() -> status(second).setAsideMessages() == 1);
    CheckpointGroup group = CheckpointGroup.get(second);
    SetAsideMessage aside = group.setAside().toCompletableFuture().join().get(0);
    assertThat(aside.sender()).hasValue("puppet/sender");
    assertThat(aside.receiver()).isEqualTo("puppet/victim");
    mended.set(true);
    group.retrySetAside(aside.id()).toCompletableFuture().join();
    eventually().until(() -> handled.contains("poison"));
    assertThat(status(second).setAsideMessages()).isZero();
  }

  private static CompletableFuture<String> ask(ActorSystem<?> node, String text) {
    EntityRef<Question> oracle = ClusterSharding.get(node).entityRefFor(ORACLE, "one");
    return oracle
        .<String>ask(replyTo -> new Question(text, replyTo), Duration.ofMinutes(1))
        .toCompletableFuture();
  }

  private Behavior<Question> oracle() {
    return Checkpointed.actor(
        Unanswered.class,
        member -> {
          List<Question> open =
              new ArrayList<>(member.restored().map(Unanswered::questions).orElse(List.of()));
          member.saves(() -> new Unanswered(open));
          return Behaviors.receiveMessage(
              question -> {
                open.add(question);
                handled.add(question.text());
                if (question.text().equals("answer all")) {
                  open.forEach(it -> it.replyTo().tell(it.text()));
                }
                return Behaviors.same();
              });
        });
  }

  private void act(Puppet puppet, String cue) {
    if (cue.equals("send")) {
      cue(puppet.node, "victim", "poison");
      cue(puppet.node, "victim", "next");
    } else if (cue.equals("poison") && !mended.get()) {
      throw new IllegalStateException("on purpose");
    }
    handled.add(cue);
  }
}
