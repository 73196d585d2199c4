package io.pekkocic.internal.keeper;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** What is sent or spawned while another thread is held up at the worst moment is not lost. */
final class JoiningWindowsTest {
  private final KeeperRig rig = new KeeperRig();
  private final Puppet sender = rig.started("sender");

  @Test
  void aLetterThatComesWhileItsReceiverJoinsIsInTheFirstLineThatHasItsSending() {
    Puppet joiner = new Puppet(rig);
    betweenAdmissionAndMembership(
        () -> {
          sender.open();
          sender.send(joiner, "early");
          sender.checkpoint();
        });
    joiner.onBecomingMember =
        () -> {
          CompletableFuture<Void> stored = rig.commit();
          rig.settle();
          assertThat(stored).isCompleted();
          assertThat(KeeperRig.inTransit(rig.stored)).containsExactly("early");
        };

    joiner.join("joiner");

    assertThat(KeeperRig.inTransit(rig.stored)).containsExactly("early");
  }

  @Test
  void aCommitWaitsForInputThatCameWhileItsReceiverJoined() {
    Puppet joiner = new Puppet(rig);
    AtomicReference<CompletableFuture<Void>> stored = new AtomicReference<>();
    betweenAdmissionAndMembership(() -> joiner.deliver(new Letter("input", null, null)));
    joiner.onBecomingMember =
        () -> {
          stored.set(rig.commit(joiner));
          rig.settle();
        };

    joiner.join("joiner");
    joiner.obey();
    rig.settle();
    assertThat(stored.get()).isNotDone();

    assertThat(joiner.receive()).isEqualTo("input");
    joiner.checkpoint();
    rig.settle();
    assertThat(stored.get()).isCompleted();
  }

  @Test
  void aLetterThatARouterPassesOnDuringTheKeepersTurnIsInThatTurnsLine() {
    Puppet receiver = rig.started("receiver");
    Puppet router = Puppet.router(rig);
    sender.open();
    IntervalWork work = sender.work();
    Letter letter = sender.send(router, "routed");
    sender.checkpoint();
    CompletableFuture<Void> stored = rig.commit();
    rig.settle();
    assertThat(stored).isNotDone();

    Letter copy = new Letter("routed", work, null);
    router.forwardedMail().add(work, receiver, "routed", copy);
    receiver.deliver(copy);
    letter.spend();
    rig.keeper.takeTurn();

    assertThat(work.isInLine()).isTrue();
    assertThat(KeeperRig.inTransit(rig.stored)).containsExactly("routed");
  }

  @Test
  void aChildThatIsSpawnedAgainStaysOutOfTheLineUntilItsSpawnIsIn() {
    sender.open();
    Puppet first = new Puppet(rig);
    first.setBirth(new SpawnRecord(sender.ledger(), true, new Letter("", sender.work(), null)));
    sender.work().spawned(first);
    first.join("child");
    first.leave();
    Puppet second = new Puppet(rig);
    second.setBirth(new SpawnRecord(sender.ledger(), true, null));
    second.join("child");
    rig.runEvents();

    second.obey();
    rig.settle();
    assertThat(second.ledger().latest().saved().life()).isEqualTo(SavedState.Life.RUNNING);
    assertThat(second.ledger().inLine().saved().life()).isEqualTo(SavedState.Life.UNBORN);

    sender.checkpoint();
    rig.settle();
    assertThat(second.ledger().inLine().saved().life()).isEqualTo(SavedState.Life.RUNNING);
  }

  @Test
  void aNewActorIsWokenByARunningMemberOrElseByTheKeeper() {
    Puppet relayed = new Puppet(rig);
    relayed.join("relayed");
    rig.runEvents();
    assertThat(relayed.hasOrder()).isTrue();
    assertThat(relayed.wakes).isZero();
    rig.intake().relayNudges();
    assertThat(relayed.wakes).isOne();

    Puppet alone = new Puppet(rig);
    alone.join("alone");
    rig.settle();
    rig.settle();
    assertThat(alone.wakes).isOne();
  }

  /** Has the keeper admit the next actor and store a line, before that actor knows it. */
  private void betweenAdmissionAndMembership(Runnable then) {
    rig.afterNextUrgentPost(
        () -> {
          CompletableFuture<Void> stored = rig.commit();
          rig.settle();
          assertThat(stored).isCompleted();
          then.run();
        });
  }
}
