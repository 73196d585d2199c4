package io.pekkocic.docs.readme;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import io.pekkocic.testkit.CheckpointTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class FirstScreenTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  record Deposit(long cents, ActorRef<Long> replyTo) {}

  static final class Account extends AbstractBehavior<Deposit> {
    @Saved private long cents; // changed

    static Behavior<Deposit> create() {
      return Checkpointed.actor(Behaviors.setup(Account::new)); // changed
    }

    private Account(ActorContext<Deposit> context) {
      super(context);
    }

    @Override
    public Receive<Deposit> createReceive() {
      return newReceiveBuilder().onMessage(Deposit.class, this::onDeposit).build();
    }

    private Behavior<Deposit> onDeposit(Deposit deposit) {
      cents += deposit.cents();
      deposit.replyTo().tell(cents);
      return this;
    }
  }

  @Test
  void theAccountRemembers() {
    kit.spawn(Account.create(), "alice").tell(new Deposit(5, kit.probe(Long.class).ref()));
    kit.commit();
    kit.crash();

    TestProbe<Long> balance = kit.probe(Long.class);
    kit.spawn(Account.create(), "alice").tell(new Deposit(0, balance.ref()));

    balance.expectMessage(5L);
  }
}
