package io.pekkocic.internal.rollback;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.commit.FakeGroup;
import io.pekkocic.internal.commit.FakeMember;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

final class MembershipTest {
  private final FakeGroup group = new FakeGroup("");
  private final FakeMember parent = group.member("p");

  @Test
  void aSpawnEntersTheLineOnlyWithTheChildsFirstCheckpoint() {
    IntervalWork spawning = parent.begin();
    FakeMember child = parent.spawn();
    parent.checkpoint();
    group.moveLine();
    child.join("p/c").begin();
    group.moveLine();
    assertThat(spawning.isInLine()).isFalse();
    child.checkpoint();
    group.moveLine();
    assertThat(spawning.isInLine()).isTrue();
  }

  @Test
  void aDismissedChildLeavesWhenTheLinePassesThatAndItsMailIsGivenUp() {
    FakeMember child = childOf(parent, "p/c");
    IntervalWork dismissing = parent.begin();
    Letter unread = parent.send(child);
    dismissing.dismissed(child);
    child.leave();
    parent.checkpoint();
    assertThat(group.roster.find("p/c")).isSameAs(child.ledger());
    group.moveLine();
    assertThat(group.roster.find("p/c")).isNull();
    assertThat(group.givenUp).containsExactly(unread);
  }

  @Test
  void aDroppedChildsMailIsLeftAloneUntilTheKeeperHearsThatItHasLeft() {
    FakeMember child = childOf(parent, "p/c");
    parent.begin().dismissed(child);
    parent.send(child);
    parent.checkpoint();
    child.begin();
    Letter handled = child.receive();
    child.markStopped(false);
    group.moveLine();
    child.checkpoint();
    child.leave();
    assertThat(handled.isSpent()).isFalse();
  }

  @Test
  void theNextActorWithAnIdGetsItsMail() {
    FakeMember first = group.member("a");
    parent.begin();
    first.leave();
    Letter waiting = parent.send(first);
    FakeMember second = group.member("a");
    second.begin();
    assertThat(second.receive()).isSameAs(waiting);
  }

  @Test
  void onlyAMemberWithNoActorIsForgotten() {
    assertThat(group.membership.forget(parent.ledger())).isFalse();
    parent.leave();
    assertThat(group.membership.forget(parent.ledger())).isTrue();
    assertThat(group.roster.find("p")).isNull();
  }

  @Test
  void anActorThatIsSpawnedAgainWhileItsParentIsDismissedKeepsItsState() {
    FakeMember child = childOf(parent, "p/c");
    FakeMember grandchild = childOf(child, "p/c/g");
    FakeMember again = spawnAgain(grandchild);
    parent.begin().dismissed(child);
    assertThat(again.join("p/c/g").ledger()).isSameAs(grandchild.ledger());
    assertThat(group.roster.find("p/c/g")).isSameAs(grandchild.ledger());
  }

  @Test
  void anActorThatIsSpawnedAgainDoesNotStartAfreshOnceItsSpawnIsUndone() {
    IntervalWork spawning = parent.begin();
    FakeMember child = parent.spawn().join("p/c");
    parent.checkpoint();
    child.workAlone();
    FakeMember again = spawnAgain(child);
    group.parts.frontier().undoFailedAnd(List.of(spawning)).forEach(group.membership::unspawn);
    assertThat(again.join("p/c").takeOrder()).isEqualTo(new KeeperRequest.Halt());
    assertThat(group.roster.find("p/c")).isNull();
  }

  @Test
  void butItDoesIfAnOperatorHasForgottenItsMember() {
    FakeMember child = childOf(parent, "p/c");
    FakeMember again = spawnAgain(child);
    group.membership.forget(child.ledger());
    assertThat(again.join("p/c").begin()).isNotNull();
    assertThat(again.ledger()).isNotSameAs(child.ledger());
  }

  @Test
  void undoingASpawnHaltsTheActorThatTheChildHasByThen() {
    IntervalWork spawning = parent.begin();
    FakeMember child = parent.spawn().join("p/c");
    parent.checkpoint();
    FakeMember again = spawnAgain(child).join("p/c");
    group.parts.frontier().undoFailedAnd(List.of(spawning)).forEach(group.membership::unspawn);
    assertThat(again.takeOrder()).isEqualTo(new KeeperRequest.Halt());
  }

  @Test
  void aReplacedChildMayReuseAnIdThatItsPredecessorHadJustFreed() {
    FakeMember child = childOf(parent, "p/c");
    FakeMember grandchild = childOf(child, "p/c/g");
    child.begin().dismissed(grandchild);
    grandchild.leave();
    parent.begin().dismissed(child);
    child.leave();
    FakeMember replacement = parent.spawn().join("p/c");
    replacement.begin();
    assertThat(replacement.spawn().join("p/c/g").ledger()).isNotSameAs(grandchild.ledger());
  }

  private FakeMember childOf(FakeMember spawner, String id) {
    spawner.begin();
    FakeMember child = spawner.spawn().join(id);
    spawner.checkpoint();
    child.workAlone();
    group.moveLine();
    return child;
  }

  private FakeMember spawnAgain(FakeMember child) {
    child.leave();
    FakeMember again = new FakeMember(group, new SpawnRecord(child.ledger().parent(), true, null));
    again.inherit(child.ledger());
    return again;
  }
}
