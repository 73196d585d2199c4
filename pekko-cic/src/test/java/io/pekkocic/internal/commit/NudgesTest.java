package io.pekkocic.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.KeeperRequest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class NudgesTest {
  private final FakeGroup group = new FakeGroup("");
  private final Nudges nudges = new Nudges();
  private final List<FakeMember> members =
      Stream.generate(() -> new FakeMember(group, null)).limit(2_000).toList();

  @Test
  void theKeeperLeavesTheWakingToRunningMembers() {
    nudges.add(List.<Endpoint>copyOf(members));
    long relayed = 0;
    while (nudges.proceed()) {
      assertThat(woken()).isEqualTo(relayed);
      nudges.relay();
      assertThat(woken() - relayed).isBetween(1L, 100L);
      relayed = woken();
    }
    assertThat(members).allMatch(member -> member.wakes() == 1);
  }

  @Test
  void theKeeperWakesAllInAFewTurnsIfNoMemberRuns() {
    nudges.add(List.<Endpoint>copyOf(members));
    for (int turn = 0; turn < 15; turn++) {
      nudges.proceed();
    }
    assertThat(members).allMatch(member -> member.wakes() == 1);
    assertThat(nudges.proceed()).isFalse();
  }

  @Test
  void anOrderHoldsBeforeItsMemberIsWoken() {
    FakeMember member = members.get(0);
    nudges.give(member, new KeeperRequest.Halt());
    assertThat(member.hasOrder()).isTrue();
    nudges.relay();
    assertThat(member.wakes()).isEqualTo(1);
  }

  private long woken() {
    return members.stream().filter(member -> member.wakes() > 0).count();
  }
}
