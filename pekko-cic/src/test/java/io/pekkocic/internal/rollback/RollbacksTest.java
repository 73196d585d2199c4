package io.pekkocic.internal.rollback;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.commit.FakeGroup;
import io.pekkocic.internal.commit.FakeMember;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.KeeperRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

final class RollbacksTest {
  private final FakeGroup group = new FakeGroup("recovery.max-attempts = 2");
  private final CommitParts parts = group.parts;
  private final Quarantine quarantine = new Quarantine(group, parts.unstored(), parts.nudges());
  private final Rollbacks rollbacks =
      new Rollbacks(
          group, parts.gate(), parts.nudges(), parts.frontier(), group.membership, quarantine);
  private final FakeMember a = group.member("a");
  private final FakeMember b = group.member("b");
  private final FakeMember c = group.member("c");

  @Test
  void theFailedMemberAndItsDependentsGoBackAndTheRestLoseNothing() {
    Checkpoint ofA = a.workAlone();
    Checkpoint ofB = b.workAlone();
    c.begin();
    c.send(a);
    Checkpoint ofC = c.checkpoint();
    a.begin();
    Letter handled = a.receive();
    Letter sent = a.send(b);
    b.begin();
    b.receive();
    b.checkpoint();

    rollBack(a.failure(null));
    assertThat(a.takeOrder()).isEqualTo(new KeeperRequest.Restore(ofA, true));
    assertThat(b.takeOrder()).isEqualTo(new KeeperRequest.Restore(ofB, true));
    assertThat(c.takeOrder()).isNull();
    assertThat(c.ledger().latest()).isSameAs(ofC);
    assertThat(sent.isVoidIn(group)).isTrue();
    assertThat(handled.isVoidIn(group)).isFalse();
  }

  @Test
  void nobodyBeginsWorkUntilItIsOver() {
    a.begin();
    b.begin();
    assertThat(rollbacks.failed(a.failure(null))).as("a round is due").isTrue();
    assertThat(rollbacks.failed(b.failure(null))).as("a second round is due").isFalse();
    assertThat(c.begin()).isNull();
    rollbacks.undo(List.of());
    rollbacks.resume();
    group.wakeAll();
    assertThat(c.wakes()).isEqualTo(1);
    assertThat(c.begin()).isNotNull();
  }

  @Test
  void aMessageThatKeepsFailingIsSetAside() {
    b.begin();
    Letter poison = b.send(a);
    b.checkpoint();
    a.begin();
    rollBack(a.failure(poison));
    assertThat(quarantine.list()).isEmpty();
    a.takeOrder();
    a.begin();
    rollBack(a.failure(poison));
    assertThat(quarantine.list()).extracting(SetAsideMessage::receiver).containsExactly("a");
    assertThat(group.givenUp).containsExactly(poison);
  }

  @Test
  void aChildWhoseSpawnIsUndoneNeverWas() {
    a.begin();
    FakeMember child = a.spawn().join("a/x");
    child.workAlone();
    rollBack(a.failure(null));
    assertThat(child.takeOrder()).isEqualTo(new KeeperRequest.Halt());
    assertThat(group.roster.find("a/x")).isNull();
  }

  private void rollBack(Failure failure) {
    rollbacks.failed(failure);
    rollbacks.undo(List.of());
    rollbacks.resume();
  }
}
