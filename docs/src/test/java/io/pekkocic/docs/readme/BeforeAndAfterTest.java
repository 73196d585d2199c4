package io.pekkocic.docs.readme;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.testkit.CheckpointTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class BeforeAndAfterTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  record Deposit(long cents, ActorRef<Long> replyTo) {}

  static final class Before {
    static Behavior<Deposit> create() {
      return account(0);
    }

    static Behavior<Deposit> account(long cents) {
      return Behaviors.receiveMessage(
          deposit -> {
            deposit.replyTo().tell(cents + deposit.cents());
            return account(cents + deposit.cents());
          });
    }
  }

  static final class After {
    static Behavior<Deposit> create(String id) {
      return Checkpointed.member(id, Long.class, me -> account(me, me.restored().orElse(0L)));
    }

    static Behavior<Deposit> account(Member<Long> me, long cents) {
      me.saves(() -> cents);
      return Behaviors.receiveMessage(
          deposit -> {
            deposit.replyTo().tell(cents + deposit.cents());
            return account(me, cents + deposit.cents());
          });
    }
  }

  @Test
  void onlyTheMemberRemembers() {
    assertThat(balanceAfterACrash(Before.create())).isZero();
    assertThat(balanceAfterACrash(After.create("alice"))).isEqualTo(5);
  }

  private long balanceAfterACrash(Behavior<Deposit> account) {
    kit.spawn(account).tell(new Deposit(5, kit.probe(Long.class).ref()));
    kit.commit();
    kit.crash();
    TestProbe<Long> balance = kit.probe(Long.class);
    kit.spawn(account).tell(new Deposit(0, balance.ref()));
    return balance.receiveMessage();
  }
}
