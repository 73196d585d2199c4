package io.pekkocic.docs.adopting;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.Saved;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** An account that answers a deposit once it is stored, and takes a repeated one only once. */
final class Account extends AbstractBehavior<Account.Deposit> {
  /** One client numbers its deposits from 1, and repeats each until it has the answer. */
  record Deposit(long number, long cents, ActorRef<Long> replyTo) {}

  @Saved private long cents;
  @Saved private long lastDeposit;

  static Behavior<Deposit> create() {
    return Checkpointed.actor(Behaviors.setup(Account::new));
  }

  private Account(ActorContext<Deposit> context) {
    super(context);
  }

  @Override
  public Receive<Deposit> createReceive() {
    return newReceiveBuilder().onMessage(Deposit.class, this::onDeposit).build();
  }

  private Behavior<Deposit> onDeposit(Deposit deposit) {
    if (deposit.number() > lastDeposit) {
      lastDeposit = deposit.number();
      cents = Math.addExact(cents, deposit.cents());
    }
    Member.of(getContext()).tellAfterCommit(deposit.replyTo(), cents);
    return this;
  }
}
